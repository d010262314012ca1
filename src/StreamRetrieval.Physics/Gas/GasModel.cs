using System.Runtime.Intrinsics;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Physics.Gas;

/// <summary>Band-averaged gas optical depths: one linear regression on CRTM for each channel and layer.</summary>
internal sealed class GasModel(IReadOnlyList<Channel> channels, Dictionary<string, float[]> tables)
{
    /// <summary>The CO2 of the main fit, and of the second fit that channels in the CO2 band have.</summary>
    private const float FittedPpmv = 420, SecondPpmv = 380;

    private readonly GasReference reference = new(tables["temperature"], tables["h2o"], tables["o3"]);

    /// <summary>The path through the air for each of the sensor's channels.</summary>
    public GasPath[] Paths(AirColumn air, float secant, float co2Ppmv)
    {
        Span<float> predictors = stackalloc float[PressureGrid.Layers * GasPredictors.Count];
        GasPredictors.Compute(air, reference, secant, predictors);
        var stretch = Math.Max(1, secant / GasPredictors.LargestSecant);
        var towardsSecond = (co2Ppmv - FittedPpmv) / (SecondPpmv - FittedPpmv);
        var paths = new GasPath[channels.Count];
        for (var c = 0; c < paths.Length; c++)
        {
            var (main, second) = (tables["depth/" + channels[c].Band], tables.GetValueOrDefault("depth380/" + channels[c].Band));
            var depths = new float[air.Surface];
            for (var k = 0; k < depths.Length; k++)
            {
                var depth = Dot(main, predictors, k);
                depth += second is null ? 0 : (Dot(second, predictors, k) - depth) * towardsSecond;
                depths[k] = Math.Max(depth, 0) * stretch;
            }

            depths[^1] *= air.LowestLayerShare;
            paths[c] = new GasPath(channels[c].Planck, air.TemperatureK, depths, secant);
        }

        return paths;
    }

    // Four lanes on every processor, so that the order of the sum is the same everywhere.
    private static float Dot(ReadOnlySpan<float> coefficients, ReadOnlySpan<float> predictors, int layer)
    {
        var sum = Vector128<float>.Zero;
        for (var i = layer * GasPredictors.Count; i < (layer + 1) * GasPredictors.Count; i += 4)
        {
            sum += Vector128.Create(coefficients[i..]) * Vector128.Create(predictors[i..]);
        }

        return sum[0] + sum[1] + sum[2] + sum[3];
    }
}
