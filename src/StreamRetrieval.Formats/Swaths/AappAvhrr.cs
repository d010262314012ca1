using System.Globalization;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>AVHRR at full resolution in AAPP's level 1b: counts, with each line's calibration (NWPSAF-MF-UD-003).</summary>
internal sealed class AappAvhrr() : RecordFormat(22_016, 2048)
{
    private const int Counts = 1264, Channels = 5, Lac = 1, Hrpt = 3, Channel3b = 1;

    private static readonly TiePoints Ties = new(24, 40, 51);

    // NOAA's own level 1b starts much alike, but gives another record length.
    protected override (string, DateTime, int)? Identify(Record header) =>
        Platforms.OfLevel1b(header.Int16(72)) is { } platform && header.Int16(76) is >= Lac and <= Hrpt && header.Int16(10) is 0 or 22_016 && Record.Time(header.Int16(84), header.Int16(86), header.Int32(88)) is { } start
            ? ("avhrr-" + platform, start, header.Int16(128)) : null;

    protected override DateTime? TimeOf(Record line) => Record.Time(line.Int16(2), line.Int16(4), line.Int32(8));

    protected override void Decode(Record header, Record line, Sensor sensor, SwathLines piece, int first)
    {
        var quality = line.Int32(24);
        if ((quality & Unlocated) == 0)
        {
            var ties = new PixelGeometry(Tied(tie => line.Int32(640, 2 * tie) / 1e4f), Tied(tie => line.Int32(640, 2 * tie + 1) / 1e4f), Tied(tie => Math.Abs(Angle(tie, 1))), Tied(tie => Angle(tie, 0)), Tied(tie => SwathLines.Forward(Angle(tie, 2))));
            Ties.Fill(ties, (0, 0, 0), piece.Geometry, first, Columns);
        }

        if ((quality & (Unusable | Uncalibrated)) == 0)
        {
            sensor.Bands.ToList().ForEach(band => Thermal(header, line, int.Parse(band, CultureInfo.InvariantCulture) - 3, piece, Band(piece.BrightnessK, band, piece), first));
            Solar(line, piece, first);
        }

        float Angle(int tie, int which) => line.Int16(328, 3 * tie + which) / 100f;

        static float[] Tied(Func<int, float> ofTie) => [.. Enumerable.Range(0, Ties.Count).Select(ofTie)];
    }

    /// <param name="channel">0, 1 and 2 are channels 3B, 4 and 5.</param>
    private void Thermal(Record header, Record line, int channel, SwathLines piece, float[] kelvin, int first)
    {
        const int NotCalibrated = 1 << 7, Doubtful = 1 << 6;
        var (k1, k2, k3, flags) = (line.Int32(228, 6 * channel) / 1e9, line.Int32(228, 6 * channel + 1) / 1e6, line.Int32(228, 6 * channel + 2) / 1e6, line.Int16(32, channel));
        if ((channel == 0 && (line.Int16(12) & 3) != Channel3b) || (flags & NotCalibrated) != 0 || (k1, k2, k3) == (0, 0, 0))
        {
            return;
        }

        // From AAPP 5 on, the band correction is stored the other way round, and A is then negative.
        var (cm1, a, b) = (header.Int32(280, 3 * channel) / (channel == 0 ? 1e2 : 1e3), header.Int32(280, 3 * channel + 1) / 1e5, header.Int32(280, 3 * channel + 2) / 1e6);
        var planck = a < 0 ? Planck.At(cm1, -a / b, 1 / b) : Planck.At(cm1, a, b);
        for (var pixel = 0; pixel < Columns; pixel++)
        {
            var count = line.Int16(Counts, Channels * pixel + 2 + channel);
            kelvin[first + pixel] = count > 0 ? planck.Temperature((float)((k1 * count + k2) * count + k3)) : float.NaN;
            piece.Suspect[first + pixel] |= (flags & Doubtful) != 0;
        }
    }

    // Channel 1 has two gains: a slope and an intercept for each, in percent, and the count at which they meet. The third set is from before launch.
    private void Solar(Record line, SwathLines piece, int first)
    {
        var set = line.Int32(48, 4) != 0 ? 48 : 88;
        for (var (pixel, reflectance) = (0, line.Int32(set) == 0 ? [] : Band(piece.Reflectance, "1", piece)); pixel < Columns && reflectance.Length > 0; pixel++)
        {
            var (count, zenith) = (line.Int16(Counts, Channels * pixel), piece.Geometry.SolarZenith[first + pixel]);
            var gain = count <= line.Int32(set, 4) ? 0 : 2;
            reflectance[first + pixel] = count > 0 && zenith < 90 ? (line.Int32(set, gain) / 1e10f * count + line.Int32(set, gain + 1) / 1e7f) / 100 / float.CosPi(zenith / 180) : float.NaN;
        }
    }
}
