using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.Mitchell;

/// <summary>Cloud temperature by two-channel closure, phase by emissivity ratios, and what follows from them (Mitchell et al. 2006).</summary>
/// <remarks>Scattering is ignored, as in the paper's Eqs. 1 to 6. A water cloud is taken to be opaque, and gets no size or water path.</remarks>
internal sealed class TwoChannelRetrieval<T>(PatchedBlock patched, Closure closure)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Trial levels between the opaque one and the tropopause.</summary>
    private const int Trials = 8;

    /// <summary>Above this emissivity the band is saturated, and the water path a lower bound.</summary>
    private const float Saturated = 0.99f;

    public static readonly Quantity[] Columns =
    [
        Quantities.CloudProbability, Quantities.Temperature, Quantities.Height, Quantities.Pressure, Quantities.Emissivity,
        Quantities.Beta, Quantities.OpticalDepth, Quantities.Diameter, Quantities.IceWaterPath,
    ];

    private readonly PixelLanes<T> pixels = new(patched);
    private readonly float[][] columns = Array.ConvertAll(Columns, _ => patched.NewColumn());
    private readonly float[] phases = new float[patched.Slots];
    private readonly int band8 = patched.Band(BandRole.Window8, 8.5f), band12 = patched.Band(BandRole.Window12, 12);

    private Patch patch = null!;
    private Curve16 absorptionRatio, windowAbsorption, diameterUm;
    private int slot;

    /// <param name="asFirstGuess">Whether to leave the levels in the block's fields, for the best estimate to start from.</param>
    public CloudAnswer Run(bool asFirstGuess)
    {
        foreach (var window in patched.Patches.GroupBy(patch => patch.Window))
        {
            var pair = closure.Pair(patched.Channels, window.Key);
            if (pair is not null || asFirstGuess)
            {
                foreach (var next in window)
                {
                    Retrieve(next, pair, asFirstGuess);
                }
            }
        }

        return new(closure.Name, Array.ConvertAll(phases, phase => (Phase)phase), [.. Columns.Zip(columns)]);
    }

    private void Retrieve(Patch next, (int First, int Second)? pair, bool asFirstGuess)
    {
        var crystals = CrystalCurves.At(next.Air.Key.Latitude);
        (patch, windowAbsorption, diameterUm) = (next, Absorption(next.Window), crystals.DiameterUm);
        if (pair is var (first, second))
        {
            var (of, over) = (Absorption(second), Absorption(first));
            absorptionRatio = new([.. Enumerable.Range(0, Curve16.Nodes).Select(node => of.Value[node] / over.Value[node])]);
        }

        for (slot = patch.Start; slot < patch.End; slot += T.Count)
        {
            pixels.Load(slot);
            var (low, high) = OpaqueLevels.Find(patch.Air.Bands[patch.Window], pixels);
            var iceLevel = pair is null ? high : Close(pair.Value.First, pair.Value.Second, high);
            var iceEmissivity = Emissivity(patch.Window, new(iceLevel));
            if (asFirstGuess)
            {
                pixels.Store(Field.LowOpaqueLevel, slot, low);
                pixels.Store(Field.HighOpaqueLevel, slot, high);
                pixels.Store(Field.IceLevel, slot, iceLevel);
                pixels.Store(Field.IceEmissivity, slot, Clamp<T>(iceEmissivity, 0.02f, Saturated));
            }

            Report(low, iceLevel, iceEmissivity);
        }

        Curve16 Absorption(int band) => crystals.Absorption(patched.Channels[band].WavelengthUm);
    }

    // The level at which the second band's radiance follows from the first's emissivity. With no such level, the nearest miss.
    private T Close(int first, int second, T opaque)
    {
        T best = opaque, leastMiss = float.MaxValue, lastLevel = opaque, lastMiss = 0f;
        var rise = T.Max(CloudLevels.Tropopause - opaque, 0f) * (1f / Trials);
        var (air, clear) = (patch.Air.Bands[second], Clear(second));
        for (var trial = 0; trial <= Trials; trial++)
        {
            var level = T.Fma(rise, trial, opaque);
            var at = new Position<T>(level);
            var ratio = absorptionRatio.At(CrystalCurves.Node(patch.Air.Levels.TemperatureK.At(at)));
            var transmissivity = Exp(ratio * Log(Clamp<T>(1f - Emissivity(first, at), 1e-4f, 1f))); // Eq. 6
            var miss = Lerp(air.Black(at, pixels[Field.AirK], pixels[Field.Moisture]), clear, transmissivity) - pixels.Radiance(second); // Eq. 1

            var crossed = (miss * lastMiss < 0f) & (leastMiss > 0f);
            var nearer = T.Abs(miss) < leastMiss;
            best = T.Select(crossed, Lerp(lastLevel, level, lastMiss / (lastMiss - miss)), T.Select(nearer, level, best));
            leastMiss = T.Select(crossed, 0f, T.Select(nearer, T.Abs(miss), leastMiss));
            (lastLevel, lastMiss) = (level, miss);
        }

        return best;
    }

    private void Report(T waterLevel, T iceLevel, T iceEmissivity)
    {
        var levels = patch.Air.Levels;
        var probability = CloudProbability();
        var cloudy = probability >= 0.5f;
        var ice = IsIce(levels.TemperatureK.At(new Position<T>(iceLevel)) + pixels[Field.AirK]);
        var at = new Position<T>(T.Select(ice, iceLevel, waterLevel));
        var kelvin = levels.TemperatureK.At(at) + pixels[Field.AirK];
        var water = T.Select(kelvin < CloudLevels.FreezingK, (float)Phase.Supercooled, (float)Phase.Liquid);
        T.Store(T.Select(cloudy, T.Select(ice, (float)Phase.Ice, water), (float)Phase.Clear), phases.AsSpan(slot));

        var node = CrystalCurves.Node(kelvin);
        var emissivity = Clamp<T>(iceEmissivity, 0f, Saturated);
        var depth = -2f * Log(1f - emissivity) / (windowAbsorption.At(node) * patch.Air.Secant);
        Put(0, ~default(T), probability);
        Put(1, cloudy, kelvin);
        Put(2, cloudy, levels.HeightM.At(at));
        Put(3, cloudy, levels.PressureHpa.At(at));
        Put(4, cloudy & ice, emissivity);
        Put(5, cloudy & ice & (iceEmissivity > 0.05f) & (iceEmissivity < 0.95f), Beta(band12, at));
        Put(6, cloudy & ice, depth);
        Put(7, cloudy & ice, diameterUm.At(node));
        Put(8, cloudy & ice, depth * diameterUm.At(node) * (Density.IceGCm3 / 3)); // Eq. 5

        void Put(int column, T where, T value) => T.Store(T.Select(where, value, float.NaN), columns[column].AsSpan(slot));
    }

    // The window's emissivity against its own error, in effect: even odds at two standard deviations and a kelvin.
    private T CloudProbability() => Logistic(2f * ((pixels[Field.ClearWindowK] - pixels[Field.WindowK] - 1f) / pixels[Field.ClearWindowSd] - 2f));

    // Emissivities are referred to the tropopause, where the ratios of a low water cloud stand far from those of ice (Pavolonis 2010).
    private T IsIce(T closureK)
    {
        const float GlaciatedK = 238, IceUnlessShownK = 248, WarmestIceK = 263, LargestIceBeta8 = 1.05f, LeastIceBeta12 = 0.95f;
        var tropopause = new Position<T>(CloudLevels.Tropopause);
        T beta8 = Beta(band8, tropopause), beta12 = Beta(band12, tropopause);
        var looksLikeIce = T.Select(IsNumber(beta8), (beta8 <= LargestIceBeta8) & (closureK < WarmestIceK), closureK < IceUnlessShownK);
        return (pixels[Field.WindowK] < GlaciatedK) | (looksLikeIce & ~(beta12 < LeastIceBeta12));
    }

    // ln(1 - ε) of a band over the window's. NaN if the band is missing.
    private T Beta(int band, Position<T> at)
    {
        if (band < 0 || band == patch.Window)
        {
            return float.NaN;
        }

        var ratio = Log(Clamp<T>(1f - Emissivity(band, at), 1e-4f, 2f)) / Log(Clamp<T>(1f - Emissivity(patch.Window, at), 1e-4f, 0.999f));
        return T.Select(IsNumber(pixels.Radiance(band)), ratio, float.NaN);
    }

    // Eq. 1, solved for the emissivity. Zero if the band is missing, or if a cloud there would look like the clear sky.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Emissivity(int band, Position<T> at)
    {
        var clear = Clear(band);
        var contrast = patch.Air.Bands[band].Black(at, pixels[Field.AirK], pixels[Field.Moisture]) - clear;
        return IsNumber(pixels.Radiance(band)) & (T.Abs(contrast) > 1e-4f * clear) & ((pixels.Radiance(band) - clear) / contrast);
    }

    private T Clear(int band) => T.Load(patched.Clear[band].AsSpan(slot));
}
