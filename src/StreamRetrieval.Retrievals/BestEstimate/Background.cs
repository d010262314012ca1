using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>What lies under the cloud, in one band.</summary>
internal struct BandBackground<T>
    where T : unmanaged, ILanes<T>
{
    public Upwelling<T> Thermal;

    /// <summary>The expected emissivity; its change for one unit of <see cref="Unknown.Emissivity"/>; and its error beside that.</summary>
    public T Expected, SharedSd, OwnSd;

    /// <summary>1 - emissivity, as now fitted.</summary>
    public T Reflectivity;

    /// <summary>The radiance of a white surface there under an overhead sun, through the gas alone.</summary>
    public T SunReaching;

    /// <summary>The reflectance for sunlight: as expected, its change with <see cref="Unknown.Emissivity"/>, as now fitted, and its own error.</summary>
    public T ExpectedReflectance, ReflectanceByEmissivity, Reflectance, ReflectanceSd;
}

/// <summary>The ground, or a water cloud so thick that it serves as one.</summary>
internal sealed class Background<T>(PatchedBlock patched, PixelLanes<T> pixels)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The lower cloud is of this make. Its drops' size, and so its reflectivity, is fitted in place of the ground's emissivity.</summary>
    private const float LowerDepth = 10, LowerDiameterUm = 18, LowerReflectivitySd = 0.35f;

    private Patch patch = null!;
    private bool isCloud;
    private SunBeam<T> sun;

    public BandBackground<T>[] Bands { get; } = new BandBackground<T>[patched.Channels.Length];

    /// <summary>In the visible.</summary>
    public T Albedo { get; private set; }

    public T AlbedoSd { get; private set; }

    /// <param name="lowerCloud">Its tables, or null for the ground.</param>
    public void Prepare(Patch of, PatchClouds? lowerCloud, SunBeam<T> beam)
    {
        (patch, isCloud, sun) = (of, lowerCloud is not null, beam);
        if (lowerCloud is null)
        {
            PrepareGround();
        }
        else
        {
            PrepareCloud(lowerCloud);
        }
    }

    public void Evaluate(in SkyState<T> state)
    {
        T surface = state[Unknown.Surface], airK = state[Unknown.Air], moisture = state[Unknown.Moisture], slant = pixels[Field.Slant];
        for (var band = 0; band < Bands.Length; band++)
        {
            var air = patch.Air.Bands[band];
            ref var below = ref Bands[band];
            var emissivity = T.Fma(below.SharedSd, state[Unknown.Emissivity], below.Expected);
            below.Reflectivity = 1f - emissivity;
            below.Reflectance = T.Fma(below.ReflectanceByEmissivity, state[Unknown.Emissivity], below.ExpectedReflectance);
            if (isCloud)
            {
                EvaluateCloud(air, new(surface), airK, moisture, ref below);
            }
            else
            {
                below.Thermal = air.Clear(surface, emissivity, airK, moisture, slant);
            }
        }
    }

    private void PrepareGround()
    {
        var land = pixels[Field.Land];
        (Albedo, AlbedoSd) = (pixels[Field.Albedo], pixels[Field.AlbedoSd]);
        for (var band = 0; band < Bands.Length; band++)
        {
            var air = patch.Air.Bands[band];
            ref var below = ref Bands[band];
            below.Expected = Lerp(air.Sea.Mean, air.Land.Mean, land);
            below.SharedSd = Lerp(air.Sea.SharedSd, air.Land.SharedSd, land);
            below.OwnSd = Lerp(air.Sea.OwnSd, air.Land.OwnSd, land);
            if (patch.Sun is not null && air.Channel.SolarRadiance > 0)
            {
                below.SunReaching = sun.DownAndUp(air.ToGround) * air.Channel.SolarRadiance;
                below.ExpectedReflectance = SunBeam<T>.GroundReflectance(pixels, below.Expected);
                below.ReflectanceByEmissivity = -below.SharedSd * land;
                below.ReflectanceSd = Lerp<T>(0.012f, 0.02f, land) + pixels[Field.Glint] * 0.025f;
            }
        }
    }

    private void PrepareCloud(PatchClouds tables)
    {
        var lower = new CloudSlab<T>(patch.Air.Levels, 0f, MathF.Log(LowerDepth), CloudGrid.SizeNode(Particles.Drops, LowerDiameterUm), -15f);
        (Albedo, AlbedoSd) = (T.Max(pixels[Field.Albedo], 0.45f), 0.2f);
        for (var band = 0; band < Bands.Length; band++)
        {
            ref var below = ref Bands[band];
            var reflectivity = lower.Reflectivity(tables.Thermal[band]).Value;
            (below.Expected, below.SharedSd, below.OwnSd) = (1f - reflectivity, reflectivity * LowerReflectivitySd, T.Fma(reflectivity, 0.25f, 0.003f));
            if (patch.Sun is not null && tables.Solar[band] is { } sunlit)
            {
                below.ExpectedReflectance = lower.Reflectance(sunlit, tables.Thermal[band]).Value;
                below.ReflectanceByEmissivity = below.ExpectedReflectance * -LowerReflectivitySd;
                below.ReflectanceSd = below.ExpectedReflectance * 0.15f;
            }
        }
    }

    private void EvaluateCloud(BandAir air, Position<T> level, T airK, T moisture, ref BandBackground<T> below)
    {
        var growth = air.OpaqueGrowth.At(level);
        var grown = BandAir.Grown(growth * airK);
        var (byMoisture, loss) = (air.OpaqueByMoisture.At(level) * grown, air.MirrorLoss.At(level) * grown);
        var radiance = T.Fma(byMoisture, moisture, air.Opaque.At(level) * grown) - below.Reflectivity * loss;
        below.Thermal = new()
        {
            Radiance = radiance,
            BySurface = (air.Opaque.Slope(level) - below.Reflectivity * air.MirrorLoss.Slope(level)) * grown,
            ByMoisture = byMoisture,
            ByAir = radiance * growth,
            ByEmissivity = loss,
        };
        if (patch.Sun is not null && air.Channel.SolarRadiance > 0)
        {
            below.SunReaching = sun.DownAndUp(air.Transmittance.At(level)) * air.Channel.SolarRadiance;
        }
    }
}
