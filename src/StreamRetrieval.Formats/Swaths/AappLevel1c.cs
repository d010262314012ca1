using System.Globalization;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>AAPP's level 1c for MHS, AMSU-B and HIRS: brightness temperatures, with every field a 32-bit integer (NWPSAF-MF-UD-003).</summary>
/// <param name="at">The offsets in a line's record.</param>
internal sealed class AappLevel1c(int recordBytes, int views, int channels, (int Quality, int Places, int Angles, int Kelvins, int ViewQuality) at) : RecordFormat(recordBytes, views)
{
    public static readonly AappLevel1c Microwave = new(4608, 90, 5, (16, 56, 776, 2228, 4028));
    public static readonly AappLevel1c Hirs = new(6656, 56, 20, (20, 120, 568, 1476, 5956));

    protected override bool IsImage => this != Hirs;

    protected override (string, DateTime, int)? Identify(Record header)
    {
        var instrument = (header.Int32(28), this == Hirs) switch { (5, true) => header.Int32(24) is >= 15 and <= 17 ? "hirs3" : "hirs4", (11, false) => "amsub", (12, false) => "mhs", _ => null };
        return instrument is not null && Platforms.OfLevel1c(header.Int32(24)) is { } platform && Record.Time(header.Int32(44), header.Int32(48), header.Int32(52)) is { } start
            ? ($"{instrument}-{platform}", start, header.Int32(72)) : null;
    }

    protected override DateTime? TimeOf(Record line) => Record.Time(line.Int32(4), line.Int32(8), line.Int32(12));

    protected override void Decode(Record header, Record line, Sensor sensor, SwathLines piece, int first)
    {
        var (quality, geometry) = (line.Int32(at.Quality), piece.Geometry);
        for (var view = 0; view < Columns && (quality & Unlocated) == 0; view++)
        {
            (geometry.Latitude[first + view], geometry.Longitude[first + view]) = (line.Int32(at.Places, 2 * view) / 1e4f, line.Int32(at.Places, 2 * view + 1) / 1e4f);
            (geometry.ViewZenith[first + view], geometry.SolarZenith[first + view]) = (Math.Abs(line.Int32(at.Angles, 4 * view) / 100f), line.Int32(at.Angles, 4 * view + 2) / 100f);
            geometry.RelativeAzimuth[first + view] = SwathLines.Forward(line.Int32(at.Angles, 4 * view + 1) / 100f - line.Int32(at.Angles, 4 * view + 3) / 100f);
        }

        foreach (var band in sensor.Bands)
        {
            // AMSU-B numbers its five channels from 16. Bit 0 of a view's quality condemns every channel, and bit n the nth.
            var (channel, values) = ((int.Parse(band, CultureInfo.InvariantCulture) - 1) % channels, Band(piece.BrightnessK, band, piece));
            for (var view = 0; view < Columns && (quality & (Unusable | Uncalibrated)) == 0; view++)
            {
                values[first + view] = (line.Int32(at.ViewQuality, view) & (1 | 2 << channel)) == 0 && line.Int32(at.Kelvins, view * channels + channel) is > 0 and var hundredths ? hundredths / 100f : float.NaN;
            }
        }
    }
}
