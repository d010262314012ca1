using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.TwoChannel;

/// <summary>What a closure says of each slot.</summary>
/// <param name="Level">Where the pair of bands puts an ice cloud, whatever the phase.</param>
/// <param name="Agrees">1 where the two bands agree at that level, and 0 where it is only their nearest miss.</param>
internal sealed record ClosedBlock(CloudAnswer Answer, float[] Level, float[] Agrees);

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

    private readonly PixelLanes<T> pixels = new(patched, AlignedMemory.ForThisThread());
    private readonly int band8 = patched.Band(BandRole.Window8, 8.5f), band12 = patched.Band(BandRole.Window12, 12);

    private float[][] columns = [];
    private float[] phases = [], closedLevel = [], agreement = [];
    private Patch patch = null!;
    private Curve16 absorptionRatio, windowAbsorption, diameterUm;
    private int slot;

    /// <summary>Leaves the levels and the phase in the block's fields, for the best estimate to start from. Without a pair of bands, ice is opaque.</summary>
    public void Guess()
    {
        foreach (var (next, pair) in Pairs())
        {
            Retrieve(next, pair, asFirstGuess: true);
        }
    }

    /// <summary>The closure's own product. Without its pair of bands nothing is retrieved.</summary>
    public ClosedBlock Run()
    {
        (columns, phases, closedLevel, agreement) = (Array.ConvertAll(Columns, _ => patched.NewColumn()), new float[patched.Slots], patched.NewColumn(), patched.NewColumn());
        foreach (var (next, pair) in Pairs().Where(entry => entry.Pair is not null))
        {
            Retrieve(next, pair, asFirstGuess: false);
        }

        return new(new(null, [(Quantities.Phase, Array.ConvertAll(phases, phase => (Phase)phase))], [.. Columns.Zip(columns)]), closedLevel, agreement);
    }

    private IEnumerable<(Patch Patch, (int First, int Second)? Pair)> Pairs() =>
        from window in patched.Patches.GroupBy(patch => patch.Window)
        let pair = closure.Pair(patched.Channels, window.Key)
        from patch in window
        select (patch, pair);

    private void Retrieve(Patch next, (int First, int Second)? pair, bool asFirstGuess)
    {
        var crystals = CrystalCurves.Of(closure.Scheme ?? SizeScheme.At(next.Air.Key.Latitude));
        (patch, windowAbsorption, diameterUm) = (next, Absorption(next.Window), crystals.DiameterUm);
        if (pair is var (first, second))
        {
            var (of, over) = (Absorption(second), Absorption(first));
            absorptionRatio = new([.. Enumerable.Range(0, Curve16.Nodes).Select(node => closure.AreEqual ? 1 : of.Value[node] / over.Value[node])]);
        }

        for (slot = patch.Start; slot < patch.End; slot += T.Count)
        {
            pixels.Load(slot);
            var (low, high) = OpaqueLevels.Find(patch.Air.Bands[patch.Window], pixels);
            var (iceLevel, agrees) = pair is null ? (high, default) : Close(pair.Value.First, pair.Value.Second, high);
            var ice = IsIce(patch.Air.Levels.TemperatureK.At(new Position<T>(iceLevel)) + pixels[Field.AirK]);
            if (asFirstGuess)
            {
                pixels.Store(Field.LowOpaqueLevel, slot, low);
                pixels.Store(Field.HighOpaqueLevel, slot, high);
                pixels.Store(Field.IceLevel, slot, iceLevel);
                pixels.Store(Field.LooksLikeIce, slot, ice & 1f);
            }
            else
            {
                T.Store(iceLevel, closedLevel.AsSpan(slot));
                T.Store(agrees & 1f, agreement.AsSpan(slot));
                Report(ice, new(T.Select(ice, iceLevel, low)));
            }
        }

        Curve16 Absorption(int band) => crystals.Absorption(patched.Channels[band].WavelengthUm);
    }

    // The level at which the second band's radiance follows from the first's emissivity. With no such level, the nearest miss.
    private (T Level, T Agrees) Close(int first, int second, T opaque)
    {
        T best = opaque, leastMiss = float.MaxValue, lastLevel = opaque, lastMiss = 0f;
        var rise = T.Max(CloudLevels.Tropopause - opaque, 0f) * (1f / Trials);
        BandAir ofFirst = patch.Air.Bands[first], ofSecond = patch.Air.Bands[second];
        T airK = pixels[Field.AirK], moisture = pixels[Field.Moisture], firstClear = Clear(first), secondClear = Clear(second), firstMeasured = Measured(first), secondMeasured = Measured(second);
        for (var trial = 0; trial <= Trials; trial++)
        {
            var level = T.Fma(rise, trial, opaque);
            var at = new Altitude<T>(level);
            var ratio = absorptionRatio.At(CrystalCurves.Node(patch.Air.Levels.TemperatureK.At(at.Fine)));
            var emissivity = Emissivity(firstMeasured, firstClear, ofFirst.Levels.Black(at, airK, moisture));
            var transmissivity = Exp(ratio * Log(Clamp<T>(1f - emissivity, 1e-4f, 1f))); // Eq. 6
            var miss = Lerp(ofSecond.Levels.Black(at, airK, moisture), secondClear, transmissivity) - secondMeasured; // Eq. 1

            var crossed = (miss * lastMiss < 0f) & (leastMiss > 0f);
            var nearer = T.Abs(miss) < leastMiss;
            best = T.Select(crossed, Lerp(lastLevel, level, lastMiss / (lastMiss - miss)), T.Select(nearer, level, best));
            leastMiss = T.Select(crossed, 0f, T.Select(nearer, T.Abs(miss), leastMiss));
            (lastLevel, lastMiss) = (level, miss);
        }

        return (best, leastMiss <= 0f);
    }

    private void Report(T ice, in Altitude<T> at)
    {
        var levels = patch.Air.Levels;
        var probability = CloudProbability();
        var cloudy = probability >= 0.5f;
        var kelvin = levels.TemperatureK.At(at.Fine) + pixels[Field.AirK];
        var water = T.Select(kelvin < CloudLevels.FreezingK, (float)Phase.Supercooled, (float)Phase.Liquid);
        T.Store(T.Select(cloudy, T.Select(ice, (float)Phase.Ice, water), (float)Phase.Clear), phases.AsSpan(slot));

        var node = CrystalCurves.Node(kelvin);
        var emissivity = Clamp<T>(Emissivity(patch.Window, at), 0f, Saturated);
        var depth = -2f * Log(1f - emissivity) / (windowAbsorption.At(node) * patch.Air.Secant);
        Put(0, ~default(T), probability);
        Put(1, cloudy, kelvin);
        Put(2, cloudy, levels.HeightM.At(at.Fine));
        Put(3, cloudy, levels.PressureHpa.At(at.Fine));
        Put(4, cloudy & ice, emissivity);
        Put(5, cloudy & ice & (emissivity > 0.05f) & (emissivity < 0.95f), Beta(band12, at));
        Put(6, cloudy & ice, depth);
        Put(7, cloudy & ice, diameterUm.At(node));
        Put(8, cloudy & ice, depth * diameterUm.At(node) * (Density.IceGCm3 / 3)); // Eq. 5

        void Put(int column, T where, T value) => T.Store(T.Select(where, value, float.NaN), columns[column].AsSpan(slot));
    }

    // The window's emissivity against its own error, in effect: even odds at two standard deviations and a kelvin.
    private T CloudProbability() => Logistic(2f * ((pixels[Field.ClearWindowK] - pixels[Field.WindowK] - 1f) / pixels[Field.ClearWindowSd] - 2f));

    // Ice absorbs less at 8.5 µm than at 11, and water does not. The limits are those of NOAA's CLAVR-x, for emissivities that are
    // referred to the tropopause, where the ratios of a low water cloud stand far from those of ice (Pavolonis 2010).
    private T IsIce(T closureK)
    {
        const float GlaciatedK = 238, IceUnlessShownK = 248, SureIceK = 0.5f, DoubtfulK = -0.75f, LargestIceBeta8 = 1.1f, LeastIceBeta12 = 0.95f;
        var tropopause = new Altitude<T>(CloudLevels.Tropopause);
        T beta8 = Beta(band8, tropopause), beta12 = Beta(band12, tropopause);
        var ice = closureK < IceUnlessShownK;
        if (band8 >= 0)
        {
            var warmer = patched.Channels[band8].Planck.Temperature(pixels.Radiance(band8)) - pixels[Field.WindowK];
            var byRatios = (beta8 <= LargestIceBeta8) & ~(beta12 < LeastIceBeta12) & ((warmer >= DoubtfulK) | ice);
            ice = T.Select(IsNumber(beta8), (warmer >= SureIceK) | byRatios | (closureK < GlaciatedK) & (warmer >= DoubtfulK), ice);
        }

        return (pixels[Field.WindowK] < GlaciatedK) | ice;
    }

    // ln(1 - ε) of a band over the window's. NaN if the band is missing.
    private T Beta(int band, in Altitude<T> at)
    {
        if (band < 0 || band == patch.Window)
        {
            return float.NaN;
        }

        var ratio = Log(Clamp<T>(1f - Emissivity(band, at), 1e-4f, 2f)) / Log(Clamp<T>(1f - Emissivity(patch.Window, at), 1e-4f, 0.999f));
        return T.Select(IsNumber(pixels.Radiance(band)), ratio, float.NaN);
    }

    private T Emissivity(int band, in Altitude<T> at) => Emissivity(Measured(band), Clear(band), patch.Air.Bands[band].Levels.Black(at, pixels[Field.AirK], pixels[Field.Moisture]));

    // Eq. 1, solved for the emissivity. Zero if the band is missing, or if a cloud there would look like the clear sky.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Emissivity(T measured, T clear, T black) => IsNumber(measured) & (T.Abs(black - clear) > 1e-4f * clear) & ((measured - clear) / (black - clear));

    private T Measured(int band) => pixels.Radiance(band) - (closure.Bias?[band] ?? 0);

    private T Clear(int band) => T.Load(patched.Clear[band].AsSpan(slot));
}
