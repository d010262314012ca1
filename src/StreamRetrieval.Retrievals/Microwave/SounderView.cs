using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>One view of a sounder, made ready for any method.</summary>
/// <param name="Row">In its block's product.</param>
/// <param name="Measured">Each channel's departure from the clear sky, then the given cloud top and liquid. NaN means not known.</param>
internal sealed record SounderView(int Row, SounderAir Air, float LogSecant, Quality Quality, float[] Measured)
{
    /// <summary>The flags under which the surface may pass for ice.</summary>
    public const Quality Mimics = Quality.Land | Quality.Coast | Quality.SeaIce | Quality.DryAir;

    /// <summary>Hail takes a channel down to about 50 K.</summary>
    public const float ColdestK = 45;

    private const float LargestZenith = 70, HottestK = 350;

    /// <summary>About half of a footprint.</summary>
    private const float FootprintDegrees = 0.15f;

    /// <summary>Sea that is usually colder than this may be frozen. A given skin temperature must be under the second.</summary>
    private const float MayFreezeK = 275.5f, FrozenK = 272.5f;

    public bool IsSea => (Quality & (Quality.Land | Quality.Coast | Quality.SeaIce)) == 0;

    /// <summary>That of the nearest table.</summary>
    public int Angle => (int)(LogSecant / IceLayerTable.LogSecantStep + 0.5f);

    /// <summary>A water path from that table, times this, is this view's. Thin ice acts as the secant, and thick ice less.</summary>
    public float PathFactor => MathF.Exp(0.75f * (Angle * IceLayerTable.LogSecantStep - LogSecant));

    public float TopK => Measured[^2];

    public float LiquidGm2 => Measured[^1];

    /// <summary>A bit for each of <see cref="Measured"/> that is known.</summary>
    public int Mask { get; } = Measured.Select((value, row) => float.IsNaN(value) ? 0 : 1 << row).Sum();

    /// <summary>Null if its angle is impossible, or if no channel that sees ice has a value.</summary>
    public static SounderView? Of(ScanBlock block, int row, int pixel, Shelf<SounderAirKey, SounderAir> airs)
    {
        var (channels, zenith, skinK) = (block.Sensor.Microwave, block.Geometry.ViewZenith[pixel], block.SkinK?[pixel] ?? float.NaN);
        if (zenith is not (>= 0 and <= LargestZenith))
        {
            return null;
        }

        var (air, logSecant) = (airs[AirOf(block, pixel)], -MathF.Log(float.CosPi(zenith / 180)));
        var quality = Surface(block, pixel, skinK) | (air.IsDry ? Quality.DryAir : 0) | (air.Key.Profile is null ? Quality.Climatology : 0) | (block.Suspect?[pixel] == true ? Quality.SuspectInput : 0);
        var (measured, seesIce) = (new float[channels.Count + 2], false);
        for (var c = 0; c < channels.Count; c++)
        {
            var kelvin = block.BrightnessK.TryGetValue(channels[c].Band, out var values) ? values[pixel] : float.NaN;
            measured[c] = kelvin is > ColdestK and < HottestK ? kelvin - air.ClearK(c, (quality & Mimics & ~Quality.DryAir) == 0, logSecant, skinK) : float.NaN;
            (quality, seesIce) = (quality | (values is not null && float.IsNaN(measured[c]) ? Quality.MissingBand : 0), seesIce || (channels[c].SeesIce && !float.IsNaN(measured[c])));
        }

        measured[^2] = block.CloudTopK?[pixel] is > 150 and < 330 and { } topK ? topK : float.NaN;
        measured[^1] = block.LiquidPathGm2?[pixel] is > -200 and < 20_000 and { } liquid ? Math.Max(liquid, 0) : float.NaN;
        return seesIce ? new(row, air, logSecant, quality, measured) : null;
    }

    private static SounderAirKey AirOf(ScanBlock block, int pixel)
    {
        const float ClimatologyStep = 5, ProfileStep = 15;
        var (profile, errors) = block.AirOf(block.ProfileIndex(pixel));
        var step = profile is null ? ClimatologyStep : ProfileStep;
        return new(block.Sensor, profile, errors, step * MathF.Round(block.Geometry.Latitude[pixel] / step), block.Time(pixel).DayOfYear);
    }

    private static Quality Surface(ScanBlock block, int pixel, float skinK)
    {
        var (north, east) = (block.Geometry.Latitude[pixel], block.Geometry.Longitude[pixel]);
        Span<SurfaceKind> around = stackalloc SurfaceKind[5];
        if (block.Surface?[pixel] is { } given)
        {
            around.Fill(given);
        }
        else
        {
            var wide = FootprintDegrees / Math.Max(float.CosPi(north / 180), 0.1f);
            LandMask.Classify([north, north, north, north - FootprintDegrees, north + FootprintDegrees], [east - wide, east, east + wide, east, east], around);
        }

        return !around.ContainsAnyExcept(SurfaceKind.Land) ? Quality.Land
            : around.ContainsAnyExcept(SurfaceKind.Sea) ? Quality.Coast
            : block.Frozen?[pixel] ?? (float.IsNaN(skinK) ? Climatology.SeaSurfaceK(north, block.Time(pixel).DayOfYear) < MayFreezeK : skinK < FrozenK) ? Quality.SeaIce : Quality.None;
    }
}
