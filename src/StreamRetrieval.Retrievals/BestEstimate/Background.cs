using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>What lies under the cloud: the ground, or a water cloud so thick that it serves as one.</summary>
internal sealed class Background<T>(PatchedBlock patched, PixelLanes<T> pixels, Aligned<BandLanes<T>> bands, AlignedMemory memory)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The lower cloud is of this make. Its drops' size, and so its reflectivity, is fitted in place of the ground's emissivity.</summary>
    private const float LowerDepth = 10, LowerDiameterUm = 18, LowerReflectivitySd = 0.35f;

    private readonly Aligned<CloudSlab<T>> lower = memory.Take<CloudSlab<T>>(1);

    private Patch patch = null!;
    private bool isCloud;

    /// <summary>In the visible.</summary>
    public T Albedo => isCloud ? T.Max(pixels[Field.Albedo], 0.45f) : pixels[Field.Albedo];

    public T AlbedoSd => isCloud ? 0.2f : pixels[Field.AlbedoSd];

    /// <param name="sunlitDrops">The lower cloud's solar tables, by day.</param>
    public void Enter(Patch nextPatch, bool overWater, SunlitClouds? sunlitDrops)
    {
        (patch, isCloud) = (nextPatch, overWater);
        if (!isCloud)
        {
            return;
        }

        var levels = patch.Air.Levels;
        lower.First.Set(levels, 0f, MathF.Log(LowerDepth), CloudGrid.SizeNode(Particles.Drops, LowerDiameterUm), CloudGrid.DropKelvin - levels.TemperatureK.Value[0]);
        for (var b = 0; b < patched.Channels.Length; b++)
        {
            ref var band = ref bands.Span[b];
            ref readonly var drops = ref patch.Air.Cloud(b, Particles.Drops);
            lower.First.AnyBand(in drops, out _, out var back);
            (band.Reflectivity, band.SharedSd, band.OwnSd) = (back.Value, back.Value * LowerReflectivitySd, T.Fma(back.Value, 0.25f, 0.003f));
            if (sunlitDrops?.Bands[b] is { } sunlit)
            {
                band.Reflectance = lower.First.Reflectance(sunlit, in drops).Value;
                (band.ReflectanceSharedSd, band.ReflectanceOwnSd) = (band.Reflectance * LowerReflectivitySd, band.Reflectance * 0.15f);
            }
        }
    }

    public void Prepare(in SunBeam<T> sun)
    {
        var land = pixels[Field.Land];
        var all = bands.Span;
        for (var b = 0; !isCloud && b < all.Length; b++)
        {
            var air = patch.Air.Bands[b];
            ref var band = ref all[b];
            var emissivity = Lerp(air.Sea.Mean, air.Land.Mean, land);
            band.Reflectivity = 1f - emissivity;
            band.SharedSd = Lerp(air.Sea.SharedSd, air.Land.SharedSd, land);
            band.OwnSd = Lerp(air.Sea.OwnSd, air.Land.OwnSd, land);
            air.Expect(pixels, emissivity, out band.Expected);
            if (patch.Sun is not null && air.Channel.SolarRadiance > 0)
            {
                band.SunReaching = sun.DownAndUp(air.ToGround) * air.Channel.SolarRadiance;
                band.Reflectance = SunBeam<T>.GroundReflectance(pixels, emissivity);
                band.ReflectanceSharedSd = band.SharedSd * land;
                band.ReflectanceOwnSd = Lerp<T>(0.012f, 0.02f, land) + pixels[Field.Glint] * 0.025f;
            }
        }
    }

    public void Evaluate(Span<BandLanes<T>> some, in SkyState<T> state)
    {
        if (isCloud)
        {
            EvaluateCloud(some, state);
            return;
        }

        T skinK = state[Unknown.Surface] - pixels[Field.SkinK], airK = state[Unknown.Air] - pixels[Field.AirK];
        T moisture = state[Unknown.Moisture] - pixels[Field.Moisture], score = state[Unknown.Emissivity];
        foreach (ref var band in some)
        {
            band.Expected.Depart(skinK, band.SharedSd * score, airK, moisture, out band.Below);
        }
    }

    /// <summary>Sets the sunlight that reaches a lower cloud, which moves. The ground's was set once.</summary>
    public void Illuminate(in SkyState<T> state, in SunBeam<T> sun)
    {
        for (var b = 0; isCloud && patch.Sun is not null && b < patched.Channels.Length; b++)
        {
            if (patched.Channels[b].SolarRadiance is > 0 and var solar)
            {
                ref var band = ref bands.Span[b];
                band.SunReaching = sun.DownAndUp(T.Max(band.Levels.Transmittance.At(new Altitude<T>(state[Unknown.Surface]).Coarse), 1e-6f)) * solar;
            }
        }
    }

    private static void EvaluateCloud(Span<BandLanes<T>> some, in SkyState<T> state)
    {
        var level = new Altitude<T>(state[Unknown.Surface]);
        T airK = state[Unknown.Air], moisture = state[Unknown.Moisture], score = state[Unknown.Emissivity];
        foreach (ref var band in some)
        {
            var growth = band.Levels.OpaqueGrowth.At(level.Coarse);
            var grown = LevelCurves.Grown(growth * airK);
            var lossShare = band.Levels.MirrorLoss.At(level.Coarse);
            var byMoisture = band.Levels.OpaqueByMoisture.At(level.Coarse) * grown;
            var black = T.Fma(byMoisture, moisture, band.Levels.Opaque.At(level.Fine) * grown);
            var emitted = 1f - (band.Reflectivity - band.SharedSd * score) * lossShare;
            band.Below.Radiance = black * emitted;
            band.Below.BySurface = band.Levels.Opaque.Slope(level.Fine) * grown * emitted;
            band.Below.ByMoisture = byMoisture * emitted;
            band.Below.ByAir = band.Below.Radiance * growth;
            band.Below.ByEmissivity = black * lossShare;
        }
    }
}
