using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>The air over a site, in layers that are thinnest near the instrument. Every second level up to 14 km is one at which a cloud may lie.</summary>
internal sealed class SiteColumn
{
    public const float HighestCloudM = 14_000;
    public const int Top = Curve32.Nodes - 1, LayersPerNode = 2;

    private const float Gravity = 9.80665f, GasConstantOverGravity = 29.271f, OzoneKgPerPpmv = 1.657e-6f;

    private static readonly float[] HeightsM =
    [
        .. Enumerable.Range(0, LayersPerNode * Top + 1).Select(level => HighestCloudM * MathF.Pow((float)level / (LayersPerNode * Top), 2)),
        16_000, 18_000, 20_000, 23_000, 26_000, 30_000, 35_000, 42_000, 55_000,
    ];

    /// <param name="climate">Supplies what the profile lacks: the air above its top, and often the ozone.</param>
    public SiteColumn(Profile profile, AirColumn climate)
    {
        // The profile's own levels keep its inversions sharp. The grid's continue them upward.
        var whole = AirColumn.From(profile, climate);
        float[] hpa = [.. profile.PressureHpa, .. PressureGrid.Hpa.Reverse().Where(pressure => pressure < profile.PressureHpa[^1])];
        var (kelvin, water, ozone) = (Filled(profile.TemperatureK, whole.TemperatureK), Filled(profile.H2oGPerKg, whole.H2oGPerKg), Filled(profile.O3Ppmv, whole.O3Ppmv));
        var (heights, logHpa) = (new float[hpa.Length], Array.ConvertAll(hpa, pressure => MathF.Log(pressure)));
        for (var k = 1; k < hpa.Length; k++)
        {
            heights[k] = heights[k - 1] + GasConstantOverGravity * (kelvin[k - 1] + kelvin[k]) / 2 * (1 + 0.000608f * water[k]) * (logHpa[k - 1] - logHpa[k]);
        }

        LevelK = Array.ConvertAll(HeightsM, height => Interpolation.Linear(heights, kelvin, height));
        Layers = [.. HeightsM.Zip(HeightsM.Skip(1), (bottom, top) =>
        {
            var (below, above) = (MathF.Exp(Interpolation.Linear(heights, logHpa, bottom)), MathF.Exp(Interpolation.Linear(heights, logHpa, top)));
            var (mass, ratio) = (Math.Max(below - above, 1e-6f) * 100 / Gravity, Mean(water) / 1000);
            return new AirLayer((below + above) / 2, Mean(kelvin), mass * ratio / (1 + ratio), mass / (1 + ratio), mass * Mean(ozone) * OzoneKgPerPpmv);

            float Mean(float[] values) => (Interpolation.Linear(heights, values, 0.8f * bottom + 0.2f * top) + Interpolation.Linear(heights, values, 0.2f * bottom + 0.8f * top)) / 2;
        })];

        float[] Filled(float[] own, float[] onGrid) => [.. hpa.Select((pressure, k)
            => k < own.Length && float.IsFinite(own[k]) ? own[k] : Interpolation.Linear(PressureGrid.LogHpa, onGrid, MathF.Log(pressure)))];
    }

    public AirLayer[] Layers { get; }

    public float[] LevelK { get; }

    /// <summary>Where a height above the ground lies among the nodes, with its fraction.</summary>
    public static float NodeAt(float heightM) => Top * MathF.Sqrt(Math.Min(heightM / HighestCloudM, 1));

    /// <summary>The climatology from a site's altitude up, moved towards the air temperature that was measured there, at the same relative humidity.</summary>
    public static Profile Typical(AirColumn climate, float altitudeM, float airK)
    {
        const float FadesOverM = 4000, MoisteningPerK = 0.06f;
        var ground = climate.Locate(altitudeM);
        (int Index, float Fraction)[] levels = [ground, .. Enumerable.Range(0, ground.Index).Reverse().Select(k => (k, 0f))];
        var heights = Take(climate.HeightM);
        var excess = float.IsNaN(airK) ? 0 : airK - Interpolation.At(climate.TemperatureK, ground);
        var warming = Array.ConvertAll(heights, height => excess * MathF.Exp((heights[0] - height) / FadesOverM));
        return new(
            Take(climate.PressureHpa),
            [.. Take(climate.TemperatureK).Zip(warming, (kelvin, more) => kelvin + more)],
            [.. Take(climate.H2oGPerKg).Zip(warming, (ratio, more) => ratio * MathF.Exp(MoisteningPerK * more))],
            Take(climate.O3Ppmv),
            heights);

        float[] Take(float[] values) => Array.ConvertAll(levels, level => Interpolation.At(values, level));
    }
}
