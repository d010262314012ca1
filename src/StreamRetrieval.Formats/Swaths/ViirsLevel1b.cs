using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>NASA's VIIRS level 1b at moderate resolution: a VNP02MOD or its VNP03MOD.</summary>
internal sealed record ViirsLevel1b(string Path, string Sensor, DateTime Start, bool IsGeolocation) : FilePart(Path, Sensor, Start)
{
    private const string Bands = "observation_data", Places = "geolocation_data";
    private const int LinesPerScan = 16, LinesAtOnce = 512, ImageryColumns = 6400, DayNightColumns = 4064;

    /// <summary>Larger counts say why there is none, as for the bow-tie's dropped pixels.</summary>
    private const float LargestCount = 65_527;
    private const double ScanSeconds = 1.7864;

    public static bool Recognises(ArrayFile file) => file is Hdf5File hdf && (file.Has(Bands) ? hdf.Children(Bands).Any(name => name.StartsWith("M1", StringComparison.Ordinal))
        : file.Has(Places) && file.ImageShape(Places + "/latitude").Columns is not (ImageryColumns or DayNightColumns));

    public static ViirsLevel1b Describe(ArrayFile file) => new(
        file.Path, "viirs-" + Platforms.Jpss(file.RequiredText("", "platform")),
        TextTimes.Parse(file.RequiredText("", "time_coverage_start"), null) ?? throw new InvalidDataException("its time_coverage_start is not a time"), !file.Has(Bands));

    /// <summary><c>M05</c> for <c>m5</c>.</summary>
    public static string Name(string band) => "M" + band[1..].PadLeft(2, '0');

    /// <summary>Brightness temperatures by a table that the stored counts index. What it has at its ends, and outside its valid range, is not one.</summary>
    public static float[] LookUp(ArrayFile file, string table, float[] counts)
    {
        var (kelvin, least, most) = (file.Values(table), file.Number(table, "valid_min") ?? 0, file.Number(table, "valid_max") ?? 1000);
        return Array.ConvertAll(counts, count => count > 0 && count <= LargestCount && count < kelvin.Length && kelvin[(int)count] is var found && found >= least && found <= most ? (float)found : float.NaN);
    }

    public override Gathering Gather(IReadOnlyList<FilePart> parts)
    {
        var (bands, located) = (parts.Cast<ViirsLevel1b>().FirstOrDefault(part => !part.IsGeolocation), parts.Cast<ViirsLevel1b>().FirstOrDefault(part => part.IsGeolocation));
        return new(parts, bands is not null && located is not null, (settings, report) =>
        {
            using var file = new Hdf5File(bands is null || located is null ? throw new InvalidDataException($"the {(bands is null ? "02MOD radiances" : "03MOD geolocation")} of the same time was not given") : located.Path);
            var (lines, columns) = file.ImageShape(Places + "/latitude");
            return new Swath(bands.Path, Sensor, Start, lines, columns, sensor => bands.Read(sensor, located.Path, lines)).AsSource(settings, report);
        });
    }

    private IEnumerable<SwathLines> Read(Sensor sensor, string geolocation, int lines)
    {
        using Hdf5File file = new(Path), places = new(geolocation);
        foreach (var (first, count) in Swath.Pieces(lines, LinesAtOnce))
        {
            var piece = new SwathLines(first, [.. Enumerable.Range(first, count).Select(line => Start.AddSeconds(line / LinesPerScan * ScanSeconds))], SwathLines.Located(
                name => places.ScaledRows($"{Places}/{name}", first, count), "latitude", "longitude", "sensor_zenith", "solar_zenith", "sensor_azimuth", "solar_azimuth"));
            foreach (var band in sensor.Bands.Where(band => file.Has(Variable(band))))
            {
                piece.BrightnessK[band] = LookUp(file, Variable(band) + "_brightness_temperature_lut", file.Rows(Variable(band), first, count));
            }

            foreach (var band in sensor.Reflective.Select(channel => channel.Band).Where(band => piece.IsSunlit && file.Has(Variable(band))).Take(1))
            {
                var (scale, offset) = ((float)(file.Number(Variable(band), "scale_factor") ?? 1), (float)(file.Number(Variable(band), "add_offset") ?? 0));
                piece.AddReflectanceFactor(band, Array.ConvertAll(file.Rows(Variable(band), first, count), stored => stored <= LargestCount ? stored * scale + offset : float.NaN));
            }

            yield return piece;
        }

        static string Variable(string band) => $"{Bands}/{Name(band)}";
    }
}
