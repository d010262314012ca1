using System.Globalization;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>HIRS/3 and HIRS/4 in NOAA's level 1b: counts, with each line's calibration.</summary>
internal sealed class NoaaHirs() : RecordFormat(4608, 56)
{
    private const int EarthView = 0, WordsPerView = 24, CountOffset = 4096;

    /// <summary>The channels, in the order in which the filter wheel brings them.</summary>
    private static readonly int[] Wheel = [1, 17, 2, 3, 13, 4, 18, 11, 19, 7, 8, 20, 10, 14, 6, 5, 15, 12, 16, 9];

    protected override bool IsImage => false;

    protected override (string, DateTime, int)? Identify(Record header) =>
        header.Bytes.AsSpan(25).StartsWith(".HIRX."u8) && Platforms.OfLevel1b(header.Int16(72)) is { } platform && Record.Time(header.Int16(84), header.Int16(86), header.Int32(88)) is { } start
            ? ($"{(platform is "n15" or "n16" or "n17" ? "hirs3" : "hirs4")}-{platform}", start, header.Int16(128)) : null;

    // A line that looks at space or at the warm target counts as lost.
    protected override DateTime? TimeOf(Record line) => line.Int16(18) == EarthView ? Record.Time(line.Int16(2), line.Int16(4), line.Int32(8)) : null;

    protected override void Decode(Record header, Record line, Sensor sensor, SwathLines piece, int first)
    {
        var (quality, geometry) = (line.Int32(28), piece.Geometry);
        for (var view = 0; view < Columns && (quality & Unlocated) == 0; view++)
        {
            (geometry.Latitude[first + view], geometry.Longitude[first + view]) = (line.Int32(1000, 2 * view) / 1e4f, line.Int32(1000, 2 * view + 1) / 1e4f);
            (geometry.SolarZenith[first + view], geometry.ViewZenith[first + view]) = (line.Int16(664, 3 * view) / 100f, Math.Abs(line.Int16(664, 3 * view + 1) / 100f));
            geometry.RelativeAzimuth[first + view] = SwathLines.Forward(line.Int16(664, 3 * view + 2) / 100f);

            // Here that bit means that the calibration was carried over from other lines.
            piece.Suspect[first + view] = (quality & Uncalibrated) != 0;
        }

        foreach (var band in sensor.Bands.Where(_ => (quality & Unusable) == 0))
        {
            var (channel, kelvin) = (int.Parse(band, CultureInfo.InvariantCulture), Band(piece.BrightnessK, band, piece));
            var (slot, constants) = (Array.IndexOf(Wheel, channel), 3 * (channel - 1));
            var planck = Planck.At(header.Int32(520, constants) / (channel < 13 ? 1e6 : 1e5), header.Int32(520, constants + 1) / 1e6, header.Int32(520, constants + 2) / 1e6);
            for (var view = 0; view < Columns; view++)
            {
                var count = line.Int16(1456, view * WordsPerView + 2 + slot) - CountOffset;
                var radiance = (line.Int32(156, 3 * slot) / 1e12 * count + line.Int32(156, 3 * slot + 1) / 1e9) * count + line.Int32(156, 3 * slot + 2) / 1e6;
                kelvin[first + view] = radiance > 0 ? planck.Temperature((float)radiance) : float.NaN;
            }
        }
    }
}
