using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Formats.Ground;

/// <summary>An AERI's radiances as ARM distributes them: <c>aerich1</c> or <c>aerich2</c>, classic netCDF or netCDF-4.</summary>
internal static class AeriFile
{
    public static bool Recognises(ArrayFile file) => file.Has("mean_rad") && Grid(file) is not null;

    public static SpectrumFile Describe(ArrayFile file)
    {
        var (path, times) = (file.Path, file.RecordTimes());
        return times.Length == 0 ? throw new InvalidDataException("it has no records")
            : new(path, SiteOf(file).Name, times.Min(), times.Max(), times.Length, () => Read(path), IsSecondChannel: file.Values(Grid(file)!).Min() > 1500);
    }

    /// <summary>The place that a file gives, under a name. What it does not give is NaN.</summary>
    public static Site Place(ArrayFile file, string name)
    {
        return new(name, First("lat", 90), First("lon", 360) is > 180 and var east ? east - 360 : First("lon", 360), First("alt", 9000));

        float First(string variable, float most) => file.Has(variable) && file.Values(variable) is [var value, ..] && Math.Abs(value) <= most ? (float)value : float.NaN;
    }

    private static string? Grid(ArrayFile file) => Array.Find(["wnum", "wnum1", "wnum2"], file.Has);

    // Older files write the facility as "C1: Lamont, Oklahoma".
    private static Site SiteOf(ArrayFile file)
        => Place(file, file.Text("", "site_id") is { Length: > 0 } site ? site.Trim() + file.Text("", "facility_id")?.Split(':')[0].Trim() : "aeri");

    private static List<Spectrum> Read(string path)
    {
        using var file = ArrayFile.Open(path);
        var (site, times, grid, radiances) = (SiteOf(file), file.RecordTimes(), SpectrumFile.Floats(file.Values(Grid(file)!)), file.Values("mean_rad"));
        if (radiances.Length != (long)times.Length * grid.Length || !grid.Zip(grid.Skip(1)).All(pair => pair.First < pair.Second))
        {
            throw new InvalidDataException("mean_rad does not have a row for each time and a column for each rising wavenumber");
        }

        var (open, missing) = (Flags("hatchOpen", flag => flag == 1) ?? Flags("hatch_open_indicator", flag => flag == 1) ?? Flags("hatchIndicator", flag => flag == 1), Flags("missingDataFlag", flag => flag > 0));
        return [.. Enumerable.Range(0, times.Length).OrderBy(record => times[record]).Select(record => new Spectrum(
            site, times[record], grid, missing?[record] == true ? Array.ConvertAll(grid, _ => float.NaN) : SpectrumFile.Floats(radiances.AsSpan(record * grid.Length, grid.Length)))
        {
            SeesSky = open?[record] ?? true,
        })];

        bool[]? Flags(string variable, Converter<double, bool> isSet) => file.Has(variable) ? Array.ConvertAll(file.Numbers(variable), isSet) : null;
    }
}
