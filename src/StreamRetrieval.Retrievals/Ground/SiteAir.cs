using System.Collections.Concurrent;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>A radiance at the instrument that is a parabola in the logarithm of the water vapour, and grows with the air's temperature.</summary>
internal readonly record struct SkyRadiance(float Value, float ByMoisture, float ByMoistureSquared, float Growth);

/// <summary>What the air over a site does in one microwindow. The curves run over the heights at which a cloud may lie.</summary>
internal sealed class WindowAir
{
    /// <summary>The parts of the <see cref="SkyRadiance"/> of a black cloud.</summary>
    public Curve32 Black, BlackByMoisture, BlackByMoistureSquared, BlackGrowth;

    /// <summary>What a perfect mirror would add to a black cloud, because it shows the warmer ground.</summary>
    public Curve32 MirrorGain;

    public SkyRadiance Clear;

    /// <summary>The radiance of a black body at the temperature of the instrument.</summary>
    public float Ambient;

    public float LineShapeOffset;
}

/// <summary>The gas model's answer for one sounding. It is kept, as the next thousand spectra will use the same.</summary>
internal sealed class SiteAir
{
    private const int MostKept = 1200;

    /// <summary>A sounding whose ground is further than this from the measured air is of another place or day.</summary>
    private const float MostMismatchK = 12;

    private static readonly ConcurrentDictionary<Key, SiteAir> Kept = new();

    private SiteAir(Key key)
    {
        var climate = Climatology.Air(key.Latitude, key.Date.DayOfYear);
        var column = new SiteColumn(key.Profile ?? SiteColumn.Typical(climate, key.AltitudeM, key.AirK), climate);
        (AirSd, MoistureSd) = key.Profile is not null ? (0.6f, 0.08f) : (float.IsNaN(key.AirK) ? 7 : 3, 0.5f);
        AloftSd = key.Profile is null ? AirSd : 0;
        TemperatureK = new(CloudLevels.Over(node => column.LevelK[node * SiteColumn.LayersPerNode]));

        var (co2, water) = (CarbonDioxide.Ppmv(key.Date), column.Layers.Sum(layer => layer.Water));
        float[][][] through = [.. new[] { -MoistureSd, 0, MoistureSd }.Select(step
            => ZenithGasModel.Transmittances(Array.ConvertAll(column.Layers, layer => layer with { Water = layer.Water * MathF.Exp(step) }), co2))];
        Windows = Array.ConvertAll(Microwindow.All, window => Build(window, column, water, Array.ConvertAll(through, all => all[window.Index])));
    }

    public WindowAir[] Windows { get; }

    public Curve32 TemperatureK { get; }

    public float AirSd { get; }

    /// <summary>The error of the air at a cloud's height that the air near the ground does not share. A sounding has next to none.</summary>
    public float AloftSd { get; }

    public float MoistureSd { get; }

    /// <summary>The height above the ground over which the air stays colder than this, as far as clouds go.</summary>
    public float HeightOf(float kelvin)
    {
        var (curve, node) = (TemperatureK, SiteColumn.Top - 1);
        while (node > 0 && curve.Value[node] < kelvin)
        {
            node--;
        }

        return SiteColumn.HighestCloudM * MathF.Pow((node + Math.Clamp((kelvin - curve.Value[node]) / Math.Min(curve.Step[node], -0.01f), 0, 1)) / SiteColumn.Top, 2);
    }

    /// <summary>The spectrum's own sounding, unless the spectrum contradicts it; else the climatology.</summary>
    /// <param name="airK">The air temperature that the spectrum shows, or NaN.</param>
    public static (SiteAir Air, Quality Quality) For(Spectrum spectrum, float airK)
    {
        var isMismatched = Math.Abs(spectrum.Profile?.TemperatureK[0] - airK ?? 0) > MostMismatchK;
        var (site, profile) = (spectrum.Site, isMismatched ? null : spectrum.Profile);
        var latitude = float.IsNaN(site.Latitude) ? 45 : MathF.Round(site.Latitude);
        var key = profile is null
            ? new Key(null, latitude, DateOnly.FromDateTime(spectrum.Time), float.IsNaN(site.AltitudeM) ? 0 : Math.Clamp(site.AltitudeM, 0, 6000), MathF.Round(airK))
            : new Key(profile, latitude, DateOnly.FromDateTime(spectrum.Time), 0, 0);
        if (!Kept.TryGetValue(key, out var air))
        {
            if (Kept.Count >= MostKept)
            {
                Kept.Clear();
            }

            air = Kept[key] = new SiteAir(key);
        }

        return (air, (profile is null ? Quality.Climatology : 0) | (isMismatched ? Quality.ProfileMismatch : 0));
    }

    // The transmittances are those of drier air, of the air as given, and of moister air.
    private WindowAir Build(Microwindow window, SiteColumn column, float waterKgM2, float[][] through)
    {
        var (planck, layers) = (window.Planck, column.Layers);
        var (black, gain) = (new SkyRadiance[Curve32.Nodes], new float[Curve32.Nodes]);
        Span<float> emitted = stackalloc float[3], seen = [1, 1, 1];
        var (emittedPerK, ambient) = (0f, planck.Radiance(column.LevelK[0]));
        var upward = ambient;
        for (var level = 0; level < layers.Length; level++)
        {
            if (Math.DivRem(level, SiteColumn.LayersPerNode) is ( < Curve32.Nodes and var node, 0))
            {
                var cloud = planck.Radiance(column.LevelK[level]);
                black[node] = Parabola(emitted[0] + seen[0] * cloud, emitted[1] + seen[1] * cloud, emitted[2] + seen[2] * cloud, emittedPerK + seen[1] * planck.Slope(column.LevelK[level], cloud));
                gain[node] = seen[1] * (upward - cloud);
            }

            var source = planck.Radiance(layers[level].Kelvin);
            emittedPerK += planck.Slope(layers[level].Kelvin, source) * (seen[1] - through[1][level]);
            upward = source + (upward - source) * MathF.Pow(through[1][level] / seen[1], 1.66f);
            for (var air = 0; air < 3; air++)
            {
                (emitted[air], seen[air]) = (emitted[air] + source * (seen[air] - through[air][level]), through[air][level]);
            }
        }

        return new()
        {
            Black = new(Array.ConvertAll(black, sky => sky.Value)),
            BlackByMoisture = new(Array.ConvertAll(black, sky => sky.ByMoisture)),
            BlackByMoistureSquared = new(Array.ConvertAll(black, sky => sky.ByMoistureSquared)),
            BlackGrowth = new(Array.ConvertAll(black, sky => sky.Growth)),
            MirrorGain = new(gain),
            Clear = Parabola(emitted[0], emitted[1], emitted[2], emittedPerK),
            Ambient = ambient,
            LineShapeOffset = ZenithGasModel.LineShapeOffset(window, waterKgM2, seen[1]),
        };
    }

    private SkyRadiance Parabola(float drier, float given, float moister, float perKelvin)
        => new(given, (moister - drier) / (2 * MoistureSd), (moister + drier - 2 * given) / (2 * MoistureSd * MoistureSd), perKelvin / Math.Max(given, 1e-12f));

    private sealed record Key(Profile? Profile, float Latitude, DateOnly Date, float AltitudeM, float AirK);
}
