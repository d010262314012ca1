using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>The radiances of a vector of pixels under one hypothesis, with their derivatives and their errors.</summary>
/// <remarks>
/// With T and R the cloud's transmissivity and reflectivity, a band's radiance is
/// black + T (below - black) - R × mirror loss + sunlight, where black is that of a black cloud at the same level.
/// </remarks>
internal sealed class ForwardModel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PatchedBlock patched;
    private readonly PixelLanes<T> pixels;
    private readonly SunlitClouds[] solarTables;
    private readonly Background<T> background;
    private readonly Aligned<BandLanes<T>> bands;
    private readonly Aligned<SkyState<T>> rows;
    private readonly Aligned<CloudSlab<T>> cloud;
    private readonly int bandCount, shortwaveBands;

    private Patch patch = null!;
    private Hypothesis hypothesis = null!;
    private SunlitClouds? sunlit;
    private SunBeam<T> sun;
    private bool hasVisible;

    public ForwardModel(PatchedBlock patched, PixelLanes<T> pixels, AlignedMemory memory)
    {
        (this.patched, this.pixels) = (patched, pixels);
        (bandCount, shortwaveBands) = (patched.Channels.Length, patched.Channels.Count(channel => channel.Role == BandRole.Shortwave));
        (bands, rows, cloud) = (memory.Take<BandLanes<T>>(bandCount), memory.Take<SkyState<T>>(bandCount + 1), memory.Take<CloudSlab<T>>(1));
        solarTables = [.. Enum.GetValues<Particles>().Select(particles => new SunlitClouds(patched, particles))];
        background = new(patched, pixels, bands, memory);
    }

    public ReadOnlySpan<BandLanes<T>> Bands => bands.Span;

    /// <summary>For each band, and by day for the visible: the derivatives and the residual, over their error. Zero where it is missing.</summary>
    public ReadOnlySpan<SkyState<T>> Rows => rows.Span[..(bandCount + (hasVisible ? 1 : 0))];

    public ref readonly CloudSlab<T> Cloud => ref cloud.First;

    /// <summary>How many of the rows have a measurement.</summary>
    public T Measurements { get; private set; }

    /// <summary>The sum of the logarithms of their variances, up to a constant of the pixel.</summary>
    public T LogVariances { get; private set; }

    /// <summary>The visible reflectance under the ozone, by day.</summary>
    public T Reflectance { get; private set; }

    /// <summary>Brings in the tables.</summary>
    public void Enter(Patch nextPatch, Hypothesis nextHypothesis)
    {
        var isNewPatch = !ReferenceEquals(patch, nextPatch);
        (patch, hypothesis, hasVisible) = (nextPatch, nextHypothesis, nextPatch.Sun is not null && patched.Reflective is not null);
        sunlit = hypothesis.Cloud is null ? null : solarTables[(int)hypothesis.Cloud].For(patch);
        for (var b = 0; b < bandCount; b++)
        {
            var air = patch.Air.Bands[b];
            ref var band = ref bands.Span[b];
            if (isNewPatch)
            {
                band.Levels = air.Levels;
                (band.OwnMoisture, band.OwnAirK) = (air.OwnMoisture, air.OwnAirK);
                (band.Sunlight, band.SunlightByEmissivity, band.SunlightVariance) = (default, 0f, 0f);
            }

            if (hypothesis.Cloud is { } particles)
            {
                band.Cloud = patch.Air.Cloud(b, particles);
                band.DepthError = ModelErrors.Depth(particles, air.Channel.Role);
            }
            else
            {
                (band.Through, band.Back) = (new() { Value = 1f }, default);
            }
        }

        background.Enter(patch, hypothesis.OverWater, hypothesis.OverWater ? solarTables[(int)Particles.Drops].For(patch) : null);
    }

    /// <summary>Makes ready for the pixels that are now loaded.</summary>
    public void Prepare()
    {
        if (patch.Sun is not null)
        {
            sun = new SunBeam<T>(patch.Air, pixels[Field.CosSun]);
        }

        background.Prepare(sun);
        var radiometryK = ModelErrors.RadiometryK * ModelErrors.SlantFactor(patch.Air.Secant);
        var count = hasVisible ? IsNumber(pixels[Field.Reflectance]) & 1f : 0f;
        var all = bands.Span;
        for (var b = 0; b < all.Length; b++)
        {
            ref var band = ref all[b];
            band.IsPresent = IsNumber(pixels.Radiance(b));
            band.Measured = band.IsPresent & pixels.Radiance(b);
            count += band.IsPresent & 1f;

            // dB/dT at the measured radiance, by Wien's law, turns errors in kelvin into errors in radiance.
            var planck = patched.Channels[b].Planck;
            var perKelvin = band.Measured * Square(RoughLog(band.Measured * (1 / planck.Fk1))) * (1 / planck.Fk2);
            band.Noise = T.Sqrt(PlusSquare(patched.Noise[b] * patched.Noise[b], perKelvin * radiometryK));
            band.CloudError = perKelvin * (b < shortwaveBands ? ModelErrors.ShortwaveCloudDepthK : ModelErrors.CloudDepthK);
        }

        Measurements = count;
    }

    public void Evaluate(in SkyState<T> state)
    {
        ref var slab = ref cloud.First;
        slab.Set(patch.Air.Levels, state[Unknown.Level], state[Unknown.Depth], state[Unknown.Size], state[Unknown.Air]);
        var all = bands.Span;
        background.Evaluate(all, state);
        background.Illuminate(state, sun);
        if (hypothesis.Cloud is not null)
        {
            // The shortwave bands come first.
            slab.Shortwave(all[..shortwaveBands]);
            slab.Longwave(all[shortwaveBands..]);
        }

        for (var b = 0; patch.Sun is not null && b < shortwaveBands; b++)
        {
            SunlightModel<T>.Shortwave(ref all[b], patched.Channels[b].SolarRadiance, sun, sunlit?.Bands[b], slab, state[Unknown.Emissivity]);
        }

        var weights = hasVisible ? Visible(ref rows.Span[^1]) : 1f;
        Combine(all, slab.Level, state, rows.Span);
        LogVariances = -2f * Log(T.Max(weights * Whiten(all, rows.Span), 1e-35f));
    }

    /// <summary>The window band's row alone, at a fraction of the cost.</summary>
    public ref readonly SkyState<T> EvaluateWindow(in SkyState<T> state)
    {
        ref var slab = ref cloud.First;
        var window = bands.Span.Slice(patch.Window, 1);
        var row = rows.Span.Slice(patch.Window, 1);
        slab.Set(patch.Air.Levels, state[Unknown.Level], state[Unknown.Depth], state[Unknown.Size], state[Unknown.Air]);
        background.Evaluate(window, state);
        slab.Longwave(window);
        Combine(window, slab.Level, state, row);
        Whiten(window, row);
        return ref row[0];
    }

    // Fills the bands' rows, and their variances.
    private static void Combine(Span<BandLanes<T>> some, in Altitude<T> level, in SkyState<T> state, Span<SkyState<T>> rows)
    {
        Position<T> fine = level.Fine, coarse = level.Coarse;
        T airK = state[Unknown.Air], moisture = state[Unknown.Moisture];
        for (var b = 0; b < some.Length; b++)
        {
            ref var band = ref some[b];
            ref var row = ref rows[b];
            var growth = band.Levels.OpaqueGrowth.At(coarse);
            var grown = LevelCurves.Grown(growth * airK);
            var blackByMoisture = band.Levels.OpaqueByMoisture.At(coarse) * grown;
            var black = T.Fma(blackByMoisture, moisture, band.Levels.Opaque.At(fine) * grown);
            var lossShare = band.Levels.MirrorLoss.At(coarse);
            var loss = lossShare * black;

            // The ground reflects the cloud's own glow back up through it.
            T t = band.Through.Value, stopped = 1f - t, emitted = stopped - band.Back.Value * lossShare;
            var glow = band.Levels.GroundGain.At(coarse) * band.Reflectivity * black;
            var below = T.Fma(glow, stopped, band.Below.Radiance);
            var byThrough = below - black - glow * t;
            var byDepth = byThrough * band.Through.ByDepth - loss * band.Back.ByDepth;
            var byMoisture = T.Fma(t, band.Below.ByMoisture, emitted * blackByMoisture);
            T byEmissivity = t * band.Below.ByEmissivity, belowByAir = t * band.Below.ByAir, cloudByAir = emitted * growth * black;

            row[Unknown.Value] = band.Measured - (band.Radiance = T.Fma(t, below, T.Fma(emitted, black, band.Sunlight.Value)));
            row[Unknown.Surface] = t * band.Below.BySurface;
            row[Unknown.Emissivity] = T.Fma(byEmissivity, band.SharedSd, band.SunlightByEmissivity);
            row[Unknown.Moisture] = byMoisture;
            row[Unknown.Air] = belowByAir + cloudByAir;
            row[Unknown.Level] = emitted * grown * band.Levels.Opaque.Slope(fine);
            row[Unknown.Depth] = byDepth + band.Sunlight.ByDepth;
            row[Unknown.Size] = byThrough * band.Through.BySize - loss * band.Back.BySize + band.Sunlight.BySize;

            var gasByAir = T.Fma(cloudByAir, 1f - T.Lookup(in band.Levels.Transmittance.Value, coarse.Index), belowByAir);
            var ofSetting = PlusSquare(PlusSquare(Square(byEmissivity * band.OwnSd), byMoisture * band.OwnMoisture), gasByAir * band.OwnAirK);
            var ofCloud = PlusSquare(PlusSquare(Square(stopped * band.CloudError), band.Back.Value * loss * ModelErrors.Reflectivity), byDepth * band.DepthError);
            band.Variance = PlusSquare(band.SunlightVariance, band.Noise) + ofSetting + ofCloud;
        }
    }

    // Divides the rows by their errors, and gives the product of the weights over what the noise alone would give.
    private static T Whiten(ReadOnlySpan<BandLanes<T>> some, Span<SkyState<T>> rows)
    {
        T product = 1f;
        for (var b = 0; b < some.Length; b++)
        {
            ref readonly var band = ref some[b];
            var weight = band.IsPresent & (1f / T.Sqrt(band.Variance));
            ref var row = ref Unsafe.As<SkyState<T>, SkyHalves<T>>(ref rows[b]);
            row.Setting.Scale(weight);
            row.Cloud.Scale(weight);
            product *= T.Select(band.IsPresent, weight * band.Noise, 1f);
        }

        return product;
    }

    // Fills the visible's row, and gives its weight over what the measurement's error alone would give.
    private T Visible(ref SkyState<T> row)
    {
        var isPresent = IsNumber(pixels[Field.Reflectance]);
        var measured = isPresent & pixels[Field.Reflectance];
        var modelled = SunlightModel<T>.Visible(sunlit, cloud.First, background.Albedo, out var byAlbedo);
        var error = SunlightModel<T>.VisibleError(measured, pixels[Field.CosSun]);
        var weight = isPresent & (1f / T.Sqrt(PlusSquare(error * error, byAlbedo * background.AlbedoSd)));
        (row[Unknown.Value], row[Unknown.Depth], row[Unknown.Size]) = (weight * (measured - modelled.Value), weight * modelled.ByDepth, weight * modelled.BySize);
        Reflectance = modelled.Value;
        return T.Select(isPresent, weight * error, 1f);
    }
}
