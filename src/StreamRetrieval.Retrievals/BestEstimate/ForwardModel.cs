using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>The radiances of a vector of pixels under one hypothesis, with their derivatives and their errors.</summary>
/// <remarks>
/// With T and R the cloud's transmissivity and reflectivity, a band's radiance is
/// black + T (below - black) - R mirrorLoss + sunlight, where black is that of a black cloud at the same level.
/// </remarks>
internal sealed class ForwardModel<T>(PatchedBlock patched, PixelLanes<T> pixels)
    where T : unmanaged, ILanes<T>
{
    private readonly PatchClouds[] tables = [.. Enum.GetValues<Particles>().Select(particles => new PatchClouds(patched, particles))];
    private readonly Background<T> background = new(patched, pixels);
    private readonly T[] noise = new T[patched.Channels.Length], cloudError = new T[patched.Channels.Length];
    private readonly float[] depthError = new float[patched.Channels.Length];

    private Patch patch = null!;
    private PatchClouds? clouds;
    private SunBeam<T> sun;
    private CloudSlab<T> cloud;

    /// <summary>For each band, and then for the visible by day: the derivatives, with the radiance as <see cref="Unknown.Value"/>.</summary>
    public SkyState<T>[] Rows { get; } = new SkyState<T>[patched.Channels.Length + 1];

    /// <summary>Of each row's difference from its measurement: noise, and the errors that the unknowns do not cover.</summary>
    public T[] Variances { get; } = new T[patched.Channels.Length + 1];

    public int RowCount { get; private set; }

    /// <summary>The cloud of the last evaluation.</summary>
    public ref readonly CloudSlab<T> Cloud => ref cloud;

    /// <summary>Makes ready for the pixels that are now loaded.</summary>
    public void Prepare(Patch of, Hypothesis hypothesis)
    {
        (patch, clouds) = (of, hypothesis.Cloud is { } particles ? tables[(int)particles].For(of) : null);
        sun = patch.Sun is null ? default : new SunBeam<T>(patch.Air, pixels[Field.CosSun]);
        RowCount = noise.Length + (patch.Sun is not null && patched.Reflective is not null ? 1 : 0);
        background.Prepare(patch, hypothesis.OverWater ? tables[(int)Particles.Drops].For(of) : null, sun);
        var slant = ModelErrors.SlantFactor(patch.Air.Secant);
        for (var band = 0; band < noise.Length; band++)
        {
            var channel = patched.Channels[band];

            // dB/dT at the measured radiance, by Wien's law, turns errors in kelvin into errors in radiance.
            var radiance = T.Select(IsNumber(pixels.Radiance(band)), pixels.Radiance(band), 1f);
            var perKelvin = radiance * Square(Log(radiance * (1 / channel.Planck.Fk1))) * (1 / channel.Planck.Fk2);
            noise[band] = Square(perKelvin * (ModelErrors.RadiometryK * slant)) + channel.NoiseRadiance * channel.NoiseRadiance;
            cloudError[band] = perKelvin * (channel.Role == BandRole.Shortwave ? ModelErrors.ShortwaveCloudDepthK : ModelErrors.CloudDepthK);
            depthError[band] = ModelErrors.Depth(clouds?.Particles ?? default, channel.Role);
        }
    }

    public void Evaluate(in SkyState<T> state)
    {
        background.Evaluate(state);
        if (clouds is not null)
        {
            cloud = new CloudSlab<T>(patch.Air.Levels, state[Unknown.Level], state[Unknown.Depth], state[Unknown.Size], state[Unknown.Air]);
        }

        for (var band = 0; band < noise.Length; band++)
        {
            if (clouds is null)
            {
                Uncovered(band);
            }
            else
            {
                Covered(band, clouds.Thermal[band], state);
            }

            if (patch.Sun is not null && patched.Channels[band].SolarRadiance > 0)
            {
                AddSunlight(band);
            }
        }

        if (RowCount > noise.Length)
        {
            Visible(ref Rows[^1], out Variances[^1]);
        }
    }

    /// <summary>The cloud's emissivity in a band.</summary>
    public Optic<T> Emissivity(int band)
    {
        var table = clouds!.Thermal[band];
        var (through, back) = (cloud.Transmissivity(table), cloud.Reflectivity(table));
        return new() { Value = 1f - through.Value - back.Value, ByDepth = -through.ByDepth - back.ByDepth, BySize = -through.BySize - back.BySize };
    }

    /// <summary>What comes up from under the cloud in a band.</summary>
    public T Below(int band) => background.Bands[band].Thermal.Radiance;

    private void Uncovered(int band)
    {
        var air = patch.Air.Bands[band];
        ref readonly var below = ref background.Bands[band];
        ref var row = ref Rows[band];
        row = default;
        (row[Unknown.Value], row[Unknown.Surface], row[Unknown.Emissivity]) = (below.Thermal.Radiance, below.Thermal.BySurface, below.Thermal.ByEmissivity * below.SharedSd);
        (row[Unknown.Moisture], row[Unknown.Air]) = (below.Thermal.ByMoisture, below.Thermal.ByAir);
        Variances[band] = noise[band] + Square(below.Thermal.ByEmissivity * below.OwnSd)
            + Square(below.Thermal.ByMoisture * air.OwnMoisture) + Square(below.Thermal.ByAir * air.OwnAirK);
    }

    private void Covered(int band, ThermalCloud table, in SkyState<T> state)
    {
        var (air, level) = (patch.Air.Bands[band], cloud.Level);
        ref readonly var below = ref background.Bands[band];
        var through = cloud.Transmissivity(table);
        var back = cloud.Reflectivity(table);

        var growth = air.OpaqueGrowth.At(level);
        var grown = BandAir.Grown(growth * state[Unknown.Air]);
        var blackByMoisture = air.OpaqueByMoisture.At(level) * grown;
        var black = T.Fma(blackByMoisture, state[Unknown.Moisture], air.Opaque.At(level) * grown);
        var loss = air.MirrorLoss.At(level) * grown;

        // The ground reflects the cloud's own glow back up through it.
        T t = through.Value, stopped = 1f - t;
        var glow = air.GroundGain.At(level) * below.Reflectivity;
        var contrast = T.Fma(glow, stopped, below.Thermal.Radiance) - black;
        var byThrough = contrast - glow * t;
        var mirrored = back.Value * loss;
        var byDepth = byThrough * through.ByDepth - loss * back.ByDepth;
        var byMoisture = Lerp(blackByMoisture, below.Thermal.ByMoisture, t);
        var byEmissivity = t * below.Thermal.ByEmissivity;
        var blackByAir = stopped * black * growth;

        ref var row = ref Rows[band];
        row[Unknown.Value] = T.Fma(t, contrast, black) - mirrored;
        row[Unknown.Surface] = t * below.Thermal.BySurface;
        row[Unknown.Emissivity] = byEmissivity * below.SharedSd;
        row[Unknown.Moisture] = byMoisture;
        row[Unknown.Air] = T.Fma(t, below.Thermal.ByAir, blackByAir) - mirrored * growth;
        row[Unknown.Level] = (stopped * air.Opaque.Slope(level) - back.Value * air.MirrorLoss.Slope(level)) * grown;
        row[Unknown.Depth] = byDepth;
        row[Unknown.Size] = byThrough * through.BySize - loss * back.BySize;

        var gasByAir = T.Fma(t, below.Thermal.ByAir, blackByAir * (1f - air.Transmittance.At(level)));
        Variances[band] = noise[band] + Square(byEmissivity * below.OwnSd) + Square(byMoisture * air.OwnMoisture) + Square(gasByAir * air.OwnAirK)
            + Square(byDepth * depthError[band]) + Square(mirrored * ModelErrors.Reflectivity) + Square(cloudError[band] * stopped);
    }

    private void AddSunlight(int band)
    {
        var air = patch.Air.Bands[band];
        ref readonly var below = ref background.Bands[band];
        Optic<T> reflectance = default, shade = default;
        T atCloud = 0f;
        if (clouds?.Solar[band] is { } sunlit)
        {
            (reflectance, shade) = (cloud.Reflectance(sunlit, clouds.Thermal[band]), cloud.Shade(sunlit));
            atCloud = sun.DownAndUp(air.Transmittance.At(cloud.Level)) * air.Channel.SolarRadiance;
        }

        // Each of these is per unit of the sun's strength.
        var atSurface = below.SunReaching * T.Max(1f - shade.Value, 0f);
        var light = atCloud * reflectance.Value + atSurface * below.Reflectance;
        var surfaceLight = below.SunReaching * below.Reflectance;

        ref var row = ref Rows[band];
        row[Unknown.Value] += sun.Strength * light;
        row[Unknown.Emissivity] += sun.Strength * atSurface * below.ReflectanceByEmissivity;
        row[Unknown.Depth] += sun.Strength * (atCloud * reflectance.ByDepth - surfaceLight * shade.ByDepth);
        row[Unknown.Size] += sun.Strength * (atCloud * reflectance.BySize - surfaceLight * shade.BySize);
        Variances[band] += Square(light * T.Fma(sun.Strength, ModelErrors.Sunlight, sun.Doubt)) + Square(sun.Strength * atSurface * below.ReflectanceSd);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Visible(ref SkyState<T> row, out T variance)
    {
        T albedo = background.Albedo, seen = 1f;
        row = default;
        row[Unknown.Value] = albedo;
        if (clouds is not null)
        {
            // The thickness is about the cloud's spherical albedo, which sends light between cloud and ground again and again.
            var thickness = cloud.Depth / (cloud.Depth + CloudGrid.VisibleHalfDepth(clouds.Particles));
            var reflectance = CloudSlab<T>.FromZero(Sloped<T>.Polynomial(clouds.Visible.Reflection, cloud.Size, thickness), thickness, 1f);
            var shade = CloudSlab<T>.FromZero(Sloped<T>.Polynomial(clouds.Visible.Shade, cloud.Size, thickness), thickness, 1f);
            var bounces = 1f / (1f - albedo * thickness);
            var ground = albedo * bounces;
            seen = T.Max(1f - shade.Value, 0f) * bounces * bounces;
            row[Unknown.Value] = T.Fma(1f - shade.Value, ground, reflectance.Value);
            row[Unknown.Depth] = reflectance.ByDepth - ground * shade.ByDepth + seen * albedo * albedo * thickness * (1f - thickness);
            row[Unknown.Size] = reflectance.BySize - ground * shade.BySize;
        }

        // As the sun sinks the error grows without bound, so the band fades out and leaves no step. It is set by the measurement,
        // so that it is the same for every hypothesis.
        var measured = T.Select(IsNumber(pixels[Field.Reflectance]), T.Abs(pixels[Field.Reflectance]), 1f);
        var lowSun = 1f / T.Max(Ramp(pixels[Field.CosSun], SunlitSurface.LowestSun, 0.3f), 0.01f);
        variance = Square(T.Fma(measured, ModelErrors.Visible, 0.005f) * lowSun) + Square(seen * background.AlbedoSd);
    }
}
