using System.Globalization;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Geometry;

namespace StreamRetrieval.Formats.Abi;

/// <summary>What the header of one GOES-R ABI level-1b file says. Its name says nothing that is relied on.</summary>
/// <param name="Platform">Such as <c>g17</c>.</param>
/// <param name="Sector"><c>full</c>, <c>conus</c>, <c>m1</c> or <c>m2</c>.</param>
internal sealed record AbiBandFile(string Path, string Platform, string Sector, DateTime Start, DateTime End, string Band, int Lines, int Columns)
    : FilePart(Path, $"abi-{Platform}-{Sector}", Start)
{
    /// <summary>The full disk of the finest band is 21,696 pixels across.</summary>
    private const int MostPixelsAcross = 22_000;

    public static bool Recognises(ArrayFile file) => file.Has("Rad") && file.Has("band_id") && file.Has("goes_imager_projection");

    public static AbiBandFile Describe(ArrayFile file)
    {
        if (file.Shape("Rad") is not [> 0 and < MostPixelsAcross and var lines, > 0 and < MostPixelsAcross and var columns])
        {
            throw new InvalidDataException($"its image is {string.Join(" x ", file.Shape("Rad"))}, which no ABI makes");
        }

        var sector = file.RequiredText("", "scene_id") switch
        {
            "Full Disk" => "full",
            "Mesoscale" => file.Text("", "dataset_name")?.Contains("RadM2", StringComparison.Ordinal) == true ? "m2" : "m1",
            var other => other.ToLowerInvariant(),
        };
        var band = file.Numbers("band_id")[0].ToString(CultureInfo.InvariantCulture);
        return new(file.Path, file.RequiredText("", "platform_ID").ToLowerInvariant(), sector, Time("time_coverage_start"), Time("time_coverage_end"), band, lines, columns);

        DateTime Time(string attribute) => DateTimeOffset.Parse(file.RequiredText("", attribute), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal).UtcDateTime;
    }

    public override Gathering Gather(IReadOnlyList<FilePart> parts) => AbiScan.Gather([.. parts.Cast<AbiBandFile>()]);

    /// <summary>The projection, and the scan angles of the columns and lines, whether these are packed integers or floats.</summary>
    public (GeostationaryView View, double[] X, double[] Y) Grid()
    {
        using var file = new Hdf5File(Path);
        var view = new GeostationaryView(
            Projection("longitude_of_projection_origin"),
            Projection("perspective_point_height") + Projection("semi_major_axis"),
            Projection("semi_major_axis"),
            Projection("semi_minor_axis"));
        var (x, y) = (file.Values("x"), file.Values("y"));
        return x.Length == Columns && y.Length == Lines ? (view, x, y) : throw new InvalidDataException("its x and y do not match its image");

        double Projection(string attribute) => file.Number("goes_imager_projection", attribute) ?? throw new InvalidDataException($"its projection has no {attribute}");
    }
}
