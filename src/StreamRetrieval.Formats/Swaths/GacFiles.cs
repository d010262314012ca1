using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>The two climate records at global area coverage, about 4 km: VGAC from VIIRS, and EUMETSAT's from AVHRR.</summary>
internal static class GacFiles
{
    private const int LinesAtOnce = 1024;
    private const string AvhrrBand = "brightness_temperature_channel_";

    private delegate SwathLines ReadLines(ArrayFile file, Sensor sensor, int first, DateTime[] times);

    /// <summary>Null for any other file.</summary>
    public static SingleSwath? Describe(ArrayFile file) =>
        file.Has("proj_time0") && file.Has("M15_LUT") ? Describe(file, "viirs-" + Platforms.Jpss(file.RequiredText("", "platform")), "lat", VgacTimes(file), Vgac)
        : file.Has("acq_time") && file.Has(AvhrrBand + "4") ? Describe(file, "avhrr-" + Platforms.Poes(file.RequiredText("", "platform")), "latitude", file.Values("acq_time"), Avhrr)
        : null;

    // A line with no time takes the file's first.
    private static SingleSwath Describe(ArrayFile file, string sensor, string latitude, double[] unixSeconds, ReadLines read)
    {
        var (path, (lines, columns), known) = (file.Path, file.ImageShape(latitude), unixSeconds.Where(IsTime).ToList());
        var times = known.Count > 0 && unixSeconds.Length == lines ? Array.ConvertAll(unixSeconds, seconds => DateTime.UnixEpoch.AddSeconds(IsTime(seconds) ? seconds : known[0])) : throw new InvalidDataException("its lines have no times");
        return new(path, sensor, times[0], _ => new(path, sensor, times[0], lines, columns, Pieces));

        IEnumerable<SwathLines> Pieces(Sensor instrument)
        {
            using var opened = ArrayFile.Open(path);
            foreach (var (first, count) in Swath.Pieces(lines, LinesAtOnce))
            {
                yield return read(opened, instrument, first, times[first..(first + count)]);
            }
        }

        static bool IsTime(double seconds) => seconds is > 0 and < 7e9;
    }

    // Hours after a moment that is in days since 2010.
    private static double[] VgacTimes(ArrayFile file) => (new DateTime(2010, 1, 1) - DateTime.UnixEpoch).TotalSeconds + 86_400 * file.Scalar("proj_time0") is var start
        ? Array.ConvertAll(file.Values("time"), hours => start + 3600 * hours) : [];

    private static SwathLines Vgac(ArrayFile file, Sensor sensor, int first, DateTime[] times)
    {
        var piece = new SwathLines(first, times, SwathLines.Located(name => file.ScaledRows(name, first, times.Length), "lat", "lon", "vza", "sza", "azi", "azn"));
        foreach (var band in sensor.Bands.Where(band => file.Has(ViirsLevel1b.Name(band) + "_LUT")))
        {
            piece.BrightnessK[band] = ViirsLevel1b.LookUp(file, ViirsLevel1b.Name(band) + "_LUT", file.Rows(ViirsLevel1b.Name(band), first, times.Length));
        }

        // Files made from NOAA's SDR have the sun's angle divided out already, and those from NASA's do not. Both wrongly say percent.
        if (sensor.Reflective[0].Band is var solar && ViirsLevel1b.Name(solar) is var name && file.Has(name))
        {
            piece.Reflectance[solar] = file.ScaledRows(name, first, times.Length);
            if (file.Text(name, "Note")?.Contains("SDR", StringComparison.Ordinal) != true)
            {
                piece.AddReflectanceFactor(solar, piece.Reflectance[solar]);
            }
        }

        return piece;
    }

    private static SwathLines Avhrr(ArrayFile file, Sensor sensor, int first, DateTime[] times)
    {
        var piece = new SwathLines(first, times, SwathLines.Located(Rows, "latitude", "longitude", "sensor_zenith_angle", "solar_zenith_angle", "sensor_azimuth_angle", "solar_azimuth_angle"));
        foreach (var band in sensor.Bands)
        {
            if (Array.Find([AvhrrBand + band, AvhrrBand + band + "b"], file.Has) is { } name)
            {
                piece.BrightnessK[band] = Rows(name);
            }
        }

        if (sensor.Reflective[0].Band is var solar && file.Has("reflectance_channel_" + solar))
        {
            piece.AddReflectanceFactor(solar, Array.ConvertAll(Rows("reflectance_channel_" + solar), percent => percent / 100));
        }

        // A line's number comes first, and then its faults.
        var (flags, columns) = (file.Has("qual_flags") ? Rows("qual_flags") : [], piece.Suspect.Length / times.Length);
        foreach (var (line, faults) in flags.Chunk(Math.Max(flags.Length / times.Length, 1)).Index())
        {
            piece.Suspect.AsSpan(line * columns, columns).Fill(faults.Skip(1).Any(flag => flag > 0));
        }

        return piece;

        float[] Rows(string name) => file.ScaledRows(name, first, times.Length);
    }
}
