using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Physics.Gas;

/// <summary>The mean atmosphere of the training set, by layer. The predictors are ratios to it.</summary>
internal sealed record GasReference(float[] TemperatureK, float[] H2oGPerKg, float[] O3Ppmv);

/// <summary>The terms of which a layer's slant optical depth is a linear combination.</summary>
internal static class GasPredictors
{
    public const int Count = 24;

    /// <summary>The longest path in the training set. Beyond it the optical depth is scaled.</summary>
    public const float LargestSecant = 2.25f;

    /// <summary>Fills <paramref name="predictors"/> with <see cref="Count"/> terms for each layer above the ground.</summary>
    public static void Compute(AirColumn air, GasReference reference, float secant, Span<float> predictors)
    {
        var s = Math.Min(secant, LargestSecant);
        var rootS = MathF.Sqrt(s);
        (float Air, float Reference) heat = default, water = default, ozone = default;
        for (var k = 0; k < air.Surface; k++)
        {
            var (t, q, z) = (Mean(air.TemperatureK, k), Mean(air.H2oGPerKg, k), Mean(air.O3Ppmv, k));
            var thickness = PressureGrid.Hpa[k + 1] - PressureGrid.Hpa[k];
            var broadened = thickness * Mean(PressureGrid.Hpa, k);
            heat = (heat.Air + broadened * t, heat.Reference + broadened * reference.TemperatureK[k]);
            water = (water.Air + broadened * q, water.Reference + broadened * reference.H2oGPerKg[k]);
            ozone = (ozone.Air + thickness * z, ozone.Reference + thickness * reference.O3Ppmv[k]);

            // In the layer: warmth d, water w, ozone o. Summed from the top, where lines saturate: dUp, wUp, oUp.
            var (d, w, o) = (t / reference.TemperatureK[k] - 1, s * q / reference.H2oGPerKg[k], s * z / reference.O3Ppmv[k]);
            var (dUp, wUp, oUp) = (heat.Air / heat.Reference - 1, s * water.Air / water.Reference, s * ozone.Air / ozone.Reference);
            var (rootW, rootO, self) = (MathF.Sqrt(wUp), MathF.Sqrt(oUp), w * w / s);
            ReadOnlySpan<float> terms =
            [
                s, s * d, s * d * d, s * dUp, rootS, rootS * d,
                w, w * d, w * d * d, w / rootW, w * d / rootW, w / MathF.Sqrt(rootW), w / wUp, w * MathF.Sqrt(w) / wUp, wUp,
                self, self * d, self * d * d,
                o, o * d, o * rootO, o * oUp, o / rootO, oUp,
            ];
            terms.CopyTo(predictors[(k * Count)..]);
        }
    }

    public static float Mean(float[] levels, int layer) => (levels[layer] + levels[layer + 1]) / 2;
}
