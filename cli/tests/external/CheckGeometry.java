import java.nio.file.Files;
import java.nio.file.Path;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.io.geojson.GeoJsonReader;
import org.locationtech.jts.precision.GeometryPrecisionReducer;

/** Takes a GeoJSON geometry on each line through JTS as QuPath does, and prints whether it is valid, and its area. */
class CheckGeometry {
    public static void main(String[] arguments) throws Exception {
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            Geometry geometry = new GeoJsonReader().read(line);
            Geometry reduced = GeometryPrecisionReducer.reduce(geometry, new PrecisionModel(100));
            System.out.println(geometry.isValid() + " " + reduced.getArea());
        }
    }
}
