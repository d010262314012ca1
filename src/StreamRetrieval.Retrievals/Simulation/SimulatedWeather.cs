using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>The cloud over one place. For a clear sky the numbers are NaN; for ice over water they are those of the ice.</summary>
internal readonly record struct SimulatedCloud(Hypothesis Kind, float Kelvin, float Depth, float DiameterUm, float LowerKelvin = float.NaN, float HeightM = float.NaN)
{
    public static readonly SimulatedCloud None = new(Hypothesis.Clear, float.NaN, float.NaN, float.NaN);

    public string Class => Kind.Cloud switch
    {
        null => "clear",
        Particles.Ice => Kind.OverWater ? "multilayer" : "ice",
        _ => Kelvin < CloudLevels.FreezingK ? "supercooled" : "liquid",
    };

    public float LiquidWaterPathGm2 => Kind.Cloud == Particles.Drops ? WaterPath.PerDepthAndMicronOfDrops * Depth * DiameterUm : float.NaN;

    public float IceWaterPathGm2 => Kind.Cloud == Particles.Ice ? WaterPath.PerDepthAndMicronOfIce * Depth * DiameterUm : float.NaN;
}

/// <summary>A front: a streaky cirrus shield over its west, a supercooled deck that drifts along ahead of it, and cells of warm low cloud.</summary>
internal sealed class SimulatedWeather(int seed)
{
    /// <summary>Where the deck's centre is at the start, and the place over which it drifts.</summary>
    public const float DeckLatitude = 47.5f, DeckLongitude = -1.5f;

    private const float DriftDegreesPerHour = 1.6f;

    private readonly SmoothNoise high = new(3 * seed), middle = new(3 * seed + 1), low = new(3 * seed + 2);

    /// <summary>The cloud as a satellite sees it.</summary>
    public SimulatedCloud At(float latitude, float longitude, float hours) => Layers(latitude, longitude, hours) switch
    {
        ({ Kind.Cloud: null }, var water) => water,
        ({ Depth: < 3 } ice, { Depth: > 4 } water) => ice with { Kind = Hypothesis.IceOverWater, LowerKelvin = water.Kelvin },
        var (ice, _) => ice,
    };

    /// <summary>The cloud as it is seen from the ground.</summary>
    public SimulatedCloud Lowest(float latitude, float longitude, float hours)
        => Layers(latitude, longitude, hours) is var (ice, water) && water.Kind.Cloud is null ? ice : water;

    private (SimulatedCloud Ice, SimulatedCloud Water) Layers(float latitude, float longitude, float hours)
    {
        // In units of 111 km east and north of the deck's centre.
        var (x, y) = ((longitude - DeckLongitude - DriftDegreesPerHour * hours) * 0.68f, latitude - DeckLatitude);
        var (along, across) = (0.5f * x + 0.87f * y, 0.87f * x - 0.5f * y);

        var shield = 1.15f - MathF.Abs(MathF.Sin((across + 3.3f + 0.02f * along * along) * 0.2f)) * 3.6f + 0.6f * high.At(along * 0.22f, across * 0.9f);
        var deck = 1 - (across * across / 1.1f + along * along / 5) * 0.7f + 0.55f * middle.At(x * 0.9f, y * 0.9f);
        var cells = 0.5f * low.At(x * 0.3f + 9, y * 0.3f) + 0.3f * low.At(x * 4, y * 4) - 0.08f;

        var water = deck > 0 ? new SimulatedCloud(Hypothesis.Liquid, 262 - 3 * deck, 1.2f + 5 * deck, 15 + 5 * deck)
            : cells > 0 ? new SimulatedCloud(Hypothesis.Liquid, 279 - 4 * cells, 2 + 25 * cells, 17 + 14 * cells)
            : SimulatedCloud.None;
        var ice = new SimulatedCloud(Hypothesis.Ice, 233 - 9 * shield, 0.25f * MathF.Exp(3.2f * shield), 35 + 30 * shield);
        return (shield > 0 ? ice : SimulatedCloud.None, water);
    }
}
