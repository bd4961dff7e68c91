import java.io.File;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.fdf.FDFAnnotation;
import org.apache.pdfbox.pdmodel.fdf.FDFDocument;

/** Prints each annotation of an XFDF file as Apache PDFBox reads it. */
class ListXfdf {
    public static void main(String[] arguments) throws Exception {
        try (FDFDocument document = FDFDocument.loadXFDF(new File(arguments[0]))) {
            for (FDFAnnotation annotation : document.getCatalog().getFDF().getAnnotations()) {
                var created = annotation.getCreationDate();
                System.out.printf("%s %s %s %s %s%n",
                        annotation.getCOSObject().getNameAsString(COSName.SUBTYPE),
                        annotation.getRectangle(),
                        annotation.getTitle(),
                        created == null ? "-" : created.getTimeInMillis(),
                        String.valueOf(annotation.getContents()).replace("\n", "\\n"));
            }
        }
    }
}
