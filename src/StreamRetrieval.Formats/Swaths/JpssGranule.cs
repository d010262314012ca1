using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>The SDR products of one ATMS or VIIRS granule or aggregate, read together.</summary>
internal sealed class JpssGranule(List<JpssProduct> products)
{
    /// <summary>From here on a stored integer is a fill, and so is a float at or under the second. The bow-tie's dropped pixels are among them.</summary>
    private const float FirstFill = 65528, FloatFill = -999;

    private const int AtmsChannels = 22, MostLinesAtOnce = 768;

    /// <summary>Terrain-corrected positions are preferred.</summary>
    private readonly JpssProduct? located = products.Where(product => product.IsGeolocation).MaxBy(product => product.Name.Length);

    public Gathering AsGathering()
    {
        var sensor = SensorCatalog.Get(products[0].Sensor);
        return new(products, located is not null && sensor.Bands.All(band => Holding(sensor, band) is not null), (settings, report) =>
        {
            if (located is null || !sensor.KeyBands.Any(band => Holding(sensor, band) is not null))
            {
                throw new InvalidDataException(located is null
                    ? $"its geolocation was not given; it is the {(sensor.IsSounder ? "GATMO" : "GMTCO or GMODO")} file of the same time"
                    : $"its granule has no radiances to retrieve from; {(sensor.IsSounder ? "the SATMS file" : "one of bands " + string.Join(", ", sensor.KeyBands))} is needed");
            }

            using var file = new Hdf5File(located.Path);
            var (lines, columns) = file.ImageShape(located["Latitude"]);
            return new Swath(located.Path, located.Sensor, located.Start, lines, columns, _ => Read(sensor, report)).AsSource(settings, report);
        });
    }

    private JpssProduct? Holding(Sensor sensor, string band) => products.Find(product => product.Name == (sensor.IsSounder ? "ATMS-SDR" : $"VIIRS-{band.ToUpperInvariant()}-SDR"));

    private IEnumerable<SwathLines> Read(Sensor sensor, IInputReport report)
    {
        using var file = new Hdf5File(located!.Path);
        var (lines, times) = (file.ImageShape(located["Latitude"]).Lines, Array.ConvertAll(file.Numbers(located[file.Has(located["MidTime"]) ? "MidTime" : "StartTime"]), AtomicTime.SinceJpssEpoch));
        var linesPerScan = sensor.IsSounder ? 1 : 16;
        List<string> bands = [.. sensor.Bands.Concat(sensor.Reflective.Select(channel => channel.Band).Where(band => Holding(sensor, band) is not null).Take(1)).Where(band => Holding(sensor, band) is not null)];
        foreach (var (first, count) in Swath.Pieces(lines, MostLinesAtOnce))
        {
            var piece = new SwathLines(first, [.. Enumerable.Range(first, count).Select(line => times.ElementAtOrDefault(line / linesPerScan) ?? located.Start)], SwathLines.Located(
                Angle, "Latitude", "Longitude", "SatelliteZenithAngle", "SolarZenithAngle", "SatelliteAzimuthAngle", "SolarAzimuthAngle"));

            // A band that breaks is reported once, and left out from there on.
            bands.RemoveAll(band => !report.Try(Holding(sensor, band)!.Path, () => Add(piece, sensor, band, line => Granule(Holding(sensor, band)!.Scans, times, lines / linesPerScan, line / linesPerScan))));
            yield return piece;

            float[] Angle(string array) => Array.ConvertAll(file.Rows(located[array], first, count), value => value > FloatFill ? value : float.NaN);
        }
    }

    // A short granule keeps the room of a whole one, unless the aggregate was packed. In a packed one the scan after its last has a time.
    private static int Granule(int[] scans, DateTime?[] times, int allScans, int scan)
    {
        var (room, firstShort) = (Math.Max(allScans / scans.Length, 1), Array.FindIndex(scans, count => count * scans.Length < allScans));
        if (allScans % scans.Length == 0 && (firstShort < 0 || times.ElementAtOrDefault(firstShort * room + scans[firstShort]) is null) && scans.Max() <= room)
        {
            return scan / room;
        }

        var before = 0;
        return Math.Min(scans.TakeWhile(count => (before += count) <= scan).Count(), scans.Length - 1);
    }

    private bool Add(SwathLines piece, Sensor sensor, string band, Func<int, int> granuleOf)
    {
        var (product, isThermal, pixels) = (Holding(sensor, band)!, sensor.Bands.Contains(band), piece.Suspect.Length);
        using var file = new Hdf5File(product.Path);
        var (array, columns) = (product[isThermal ? "BrightnessTemperature" : "Reflectance"], pixels / piece.Times.Length);
        var (stored, factors) = (file.Rows(array, piece.First, piece.Times.Length), file.Has(array + "Factors") ? file.Values(array + "Factors") : null);
        var (stride, channel) = sensor.IsSounder ? (AtmsChannels, int.Parse(band, System.Globalization.CultureInfo.InvariantCulture) - 1) : (1, 0);
        var values = stored.Length == pixels * stride ? new float[pixels] : throw new InvalidDataException($"its {product.Name} is not of the size of its geolocation");
        for (var line = 0; line < piece.Times.Length; line++)
        {
            var pair = 2 * granuleOf(piece.First + line);
            var (scale, offset) = factors is null ? (1, 0) : pair + 1 < factors.Length && factors[pair] > FloatFill ? ((float)factors[pair], (float)factors[pair + 1]) : (float.NaN, 0f);
            for (var pixel = line * columns; pixel < (line + 1) * columns; pixel++)
            {
                values[pixel] = stored[pixel * stride + channel] is > FloatFill and < FirstFill and var raw ? raw * scale + offset : float.NaN;
            }
        }

        // The two lowest bits grade the calibration, and the next two the saturation.
        foreach (var (pixel, flags) in (isThermal && file.Has(product["QF1_VIIRSMBANDSDR"]) ? file.Rows(product["QF1_VIIRSMBANDSDR"], piece.First, piece.Times.Length) : []).Index())
        {
            piece.Suspect[pixel] |= ((int)flags & 0b1111) != 0 && float.IsFinite(values[pixel]);
        }

        (isThermal ? piece.BrightnessK : piece.Reflectance)[band] = values;
        return true;
    }
}
