using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Gas;

/// <summary>Band-averaged gas optical depths: one linear regression on CRTM for each channel and layer.</summary>
/// <remarks>Here a vector's lanes are channels, not pixels.</remarks>
internal sealed class GasModel
{
    /// <summary>The CO2 of the main fit, and of the second fit that channels in the CO2 band have.</summary>
    private const float FittedPpmv = 420, SecondPpmv = 380;

    /// <summary>The secant that stands for all the directions of the sky.</summary>
    private const float Diffusivity = 1.66f;

    private const int Terms = PressureGrid.Layers * GasPredictors.Count;

    private readonly GasReference reference;
    private readonly int width;

    /// <summary>By layer, then by predictor, then by channel.</summary>
    private readonly float[] main, second;

    /// <summary>Each constant of <see cref="Planck"/>, by channel.</summary>
    private readonly float[] fk1, fk2, a, b;

    public GasModel(IReadOnlyList<Channel> channels, Dictionary<string, float[]> tables)
    {
        (reference, width) = (new(tables["temperature"], tables["h2o"], tables["o3"]), VectorWidth.Padded(channels.Count));
        (main, second) = (new float[Terms * width], new float[Terms * width]);
        (fk1, fk2, a, b) = (new float[width], new float[width], new float[width], new float[width]);
        for (var c = 0; c < width; c++)
        {
            var channel = channels[Math.Min(c, channels.Count - 1)];
            (fk1[c], fk2[c], a[c], b[c]) = channel.Planck;
            var ofMain = tables["depth/" + channel.Band];
            var ofSecond = tables.GetValueOrDefault("depth380/" + channel.Band, ofMain);
            for (var term = 0; term < Terms; term++)
            {
                (main[term * width + c], second[term * width + c]) = (ofMain[term], ofSecond[term]);
            }
        }
    }

    /// <summary>The path through the air for each of the sensor's channels.</summary>
    public GasPaths Paths(AirColumn air, float secant, float co2Ppmv)
        => VectorWidth.Is512 ? Paths<Lanes512>(air, secant, co2Ppmv) : Paths<PortableLanes>(air, secant, co2Ppmv);

    private GasPaths Paths<T>(AirColumn air, float secant, float co2Ppmv)
        where T : unmanaged, ILanes<T>
    {
        Span<float> predictors = stackalloc float[Terms];
        GasPredictors.Compute(air, reference, secant, predictors);
        var (stretch, towardsSecond) = (Math.Max(1, secant / GasPredictors.LargestSecant), (co2Ppmv - FittedPpmv) / (SecondPpmv - FittedPpmv));
        var paths = new GasPaths(air.Surface, width);
        for (var c = 0; c < width; c += T.Count)
        {
            T transmittance = 1f, emission = 0f, perKelvin = 0f, sky = 0f;
            paths.Set(0, c, transmittance, emission, perKelvin, sky);
            for (var k = 0; k < air.Surface; k++)
            {
                var depth = Depth<T>(predictors, k, c, towardsSecond) * (k < air.Surface - 1 ? stretch : stretch * air.LowestLayerShare);
                var source = Planck.Radiance(T.Load(fk1.AsSpan(c)), T.Load(fk2.AsSpan(c)), T.Load(a.AsSpan(c)), T.Load(b.AsSpan(c)), GasPredictors.Mean(air.TemperatureK, k), out var slope);
                var below = T.Max(transmittance * LaneMath.Exp(-depth), 1e-7f);
                (emission, perKelvin, transmittance) = (T.Fma(source, transmittance - below, emission), T.Fma(slope, transmittance - below, perKelvin), below);
                sky = LaneMath.Lerp(source, sky, LaneMath.Exp(depth * (-Diffusivity / secant)));
                paths.Set(k + 1, c, transmittance, emission, perKelvin, sky);
            }
        }

        return paths;
    }

    private T Depth<T>(ReadOnlySpan<float> predictors, int layer, int firstChannel, float towardsSecond)
        where T : unmanaged, ILanes<T>
    {
        T byMain = 0f, bySecond = 0f;
        for (var term = layer * GasPredictors.Count; term < (layer + 1) * GasPredictors.Count; term++)
        {
            byMain = T.Fma(T.Load(main.AsSpan(term * width + firstChannel, T.Count)), predictors[term], byMain);
            bySecond = T.Fma(T.Load(second.AsSpan(term * width + firstChannel, T.Count)), predictors[term], bySecond);
        }

        return T.Max(LaneMath.Lerp(byMain, bySecond, towardsSecond), 0f);
    }
}
