import java.io.File;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.results.TestAssertion;

/** Validates each argument as the part and level of PDF/A that it claims, and prints a line for it. */
public class ValidateClaim {
    public static void main(String[] names) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        for (String name : names) {
            try (var parser = Foundries.defaultInstance().createParser(new File(name))) {
                var validator = Foundries.defaultInstance().createValidator(parser.getFlavour(), false);
                var broken = validator.validate(parser).getTestAssertions().stream()
                    .filter(assertion -> assertion.getStatus() == TestAssertion.Status.FAILED)
                    .map(assertion -> assertion.getRuleId().getClause() + "-" + assertion.getRuleId().getTestNumber())
                    .distinct()
                    .toList();
                System.out.println(name + " " + parser.getFlavour() + " " + broken);
            }
        }
    }
}
