using System.Text.RegularExpressions;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>MODIS level 1b at 1 km, or its geolocation, from NASA or IMAPP. The two are paired by the minute in which they start.</summary>
internal sealed record ModisFile(string Path, string Sensor, DateTime Start, bool IsGeolocation) : FilePart(Path, Sensor, Start)
{
    private const string Emissive = "EV_1KM_Emissive", Reflective = "EV_250_Aggr1km_RefSB";
    private const int LinesPerScan = 10, LinesAtOnce = 400, Frames = 1354;

    /// <summary>Larger counts say why there is none. An uncertainty index of the second means unusable.</summary>
    private const float LargestCount = 32_767, Unusable = 15;
    private const double ScanSeconds = 1.4771;

    public static bool Recognises(ArrayFile file) => file is Hdf4File && (file.Has(Emissive) || (file.Has("SensorZenith") && file.Has("Latitude") && file.Shape("Latitude") is [_, Frames]));

    public static ModisFile Describe(ArrayFile file)
    {
        var metadata = file.RequiredText("", "CoreMetadata.0");
        var start = TextTimes.Parse($"{Value("RANGEBEGINNINGDATE")} {Value("RANGEBEGINNINGTIME")}", null) ?? throw new InvalidDataException("its metadata has no starting time");
        var isAqua = Value("ASSOCIATEDPLATFORMSHORTNAME") is "Aqua" or "PM-1" || Value("SHORTNAME").StartsWith("MYD", StringComparison.Ordinal);
        return new(file.Path, isAqua ? "modis-aqua" : "modis-terra", start.AddTicks(-(start.Ticks % TimeSpan.TicksPerMinute)), !file.Has(Emissive));

        string Value(string name) => Regex.Match(metadata, $@"OBJECT\s*=\s*{name}\s[^""]{{0,300}}(""\d+""[^""]{{0,300}})?VALUE\s*=\s*""([^""]*)""").Groups[2].Value;
    }

    public override Gathering Gather(IReadOnlyList<FilePart> parts)
    {
        var (radiances, located) = (parts.Cast<ModisFile>().FirstOrDefault(part => !part.IsGeolocation), parts.Cast<ModisFile>().FirstOrDefault(part => part.IsGeolocation));
        return new(parts, radiances is not null && located is not null, (settings, report) =>
        {
            using var file = new Hdf4File(radiances?.Path ?? throw new InvalidDataException("it is geolocation, and the 1 km radiances of the same time were not given"));
            if (located is null)
            {
                report.Note($"{radiances.Path}: no MOD03 or MYD03 came with it, so its own 5 km positions are used");
            }

            return file.Shape(Emissive) is [_, var lines, var columns] && lines % LinesPerScan == 0
                ? new Swath(radiances.Path, Sensor, Start, lines, columns, sensor => radiances.Read(sensor, located, lines, columns)).AsSource(settings, report)
                : throw new InvalidDataException($"its {Emissive} is not bands of whole scans");
        });
    }

    private IEnumerable<SwathLines> Read(Sensor sensor, ModisFile? located, int lines, int columns)
    {
        using Hdf4File file = new(Path), places = new((located ?? this).Path);
        var starts = places.Has("EV start time") ? places.Numbers("EV start time") : file.Field("Level 1B Swath Metadata", "EV Sector Start Time");
        foreach (var (first, count) in Swath.Pieces(lines, LinesAtOnce))
        {
            DateTime[] times = [.. Enumerable.Range(first, count).Select(line => line / LinesPerScan).Select(scan => AtomicTime.SinceEosEpoch(starts.ElementAtOrDefault(scan)) ?? Start.AddSeconds(scan * ScanSeconds))];
            var piece = new SwathLines(first, times, located is null ? Interpolated(file, first, count, columns) : Geometry(places, first, count));
            foreach (var channel in sensor.Channels)
            {
                // The file's radiance is per µm, and Planck's per cm⁻¹.
                if (Calibrated(file, Emissive, channel.Band, "radiance", first, count) is { } radiance)
                {
                    piece.BrightnessK[channel.Band] = Array.ConvertAll(radiance, perUm => channel.Planck.Temperature(perUm * channel.WavelengthUm * channel.WavelengthUm / 10));
                }
            }

            if (file.Has(Reflective) && piece.IsSunlit && Calibrated(file, Reflective, sensor.Reflective[0].Band, "reflectance", first, count) is { } factor)
            {
                piece.AddReflectanceFactor(sensor.Reflective[0].Band, factor);
            }

            yield return piece;
        }
    }

    // Null if the file was thinned of that band. The offset comes off before the scale goes on, unlike netCDF's.
    private static float[]? Calibrated(Hdf4File file, string array, string band, string quantity, int first, int count)
    {
        if (Array.IndexOf(file.RequiredText(array, "band_names").Split(',', StringSplitOptions.TrimEntries), band) is not (>= 0 and var index))
        {
            return null;
        }

        var (counts, scale, offset) = (file.Rows(array, first, count, index), Of("scales"), Of("offsets"));
        var doubt = file.Has(array + "_Uncert_Indexes") ? file.Rows(array + "_Uncert_Indexes", first, count, index) : [];
        for (var pixel = 0; pixel < counts.Length; pixel++)
        {
            counts[pixel] = counts[pixel] is >= 0 and <= LargestCount && (pixel >= doubt.Length || doubt[pixel] < Unusable) ? scale * (counts[pixel] - offset) : float.NaN;
        }

        return counts;

        float Of(string what) => file.Attributes(array, $"{quantity}_{what}") is var all && index < all.Length ? (float)all[index] : throw new InvalidDataException($"its {array} lacks {quantity}_{what}");
    }

    private static PixelGeometry Geometry(ArrayFile file, int first, int count) => SwathLines.Located(
        name => file.ScaledRows(name, first, count), "Latitude", "Longitude", "SensorZenith", "SolarZenith", "SensorAzimuth", "SolarAzimuth");

    // Every fifth line and frame is given, from the third. Scans overlap at their edges, so each is filled from its own two rows.
    private static PixelGeometry Interpolated(ArrayFile file, int first, int count, int columns)
    {
        var (ties, all) = (new TiePoints(2, 5, file.ImageShape("Latitude").Columns), new PixelGeometry(count * columns));
        var coarse = ties.Count >= 4 && Math.Abs(5 * ties.Count - columns) <= 5 ? Geometry(file, first / 5, count / 5) : throw new InvalidDataException("its positions are not those of every fifth frame");
        for (var line = 0; line < count; line++)
        {
            var row = line / LinesPerScan * 2 * ties.Count;
            ties.Fill(coarse, (row, row + ties.Count, (line % LinesPerScan - 2) / 5.0), all, line * columns, columns);
        }

        return all;
    }
}
