using System.Runtime.CompilerServices;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Physics.Surface;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>A radiance that comes up from under a cloud, or from a clear pixel, with its derivatives.</summary>
internal struct Upwelling<T>
    where T : unmanaged, ILanes<T>
{
    public T Radiance, BySurface, ByMoisture, ByAir, ByEmissivity;
}

/// <summary>One band's share of a <see cref="PatchAir"/>. Radiances are at the top of the atmosphere, and curves run over the <see cref="CloudLevels"/>.</summary>
internal sealed class BandAir
{
    /// <summary>The radiance of a black cloud.</summary>
    public Curve32 Opaque;

    public Curve32 OpaqueByMoisture;

    /// <summary>The relative growth of <see cref="Opaque"/> when cloud and air are 1 K warmer.</summary>
    public Curve32 OpaqueGrowth;

    /// <summary>What a perfect mirror would lose against a black cloud, because it shows the colder sky.</summary>
    public Curve32 MirrorLoss;

    /// <summary>What a black cloud adds to the radiance of a perfectly reflecting ground under it.</summary>
    public Curve32 GroundGain;

    /// <summary>The transmittance from the level to space.</summary>
    public Curve32 Transmittance;

    private readonly float emission, emissionByMoisture, emissionBySlant, emissionGrowth;
    private readonly float transmittanceByMoisture, transmittanceBySlant, sky;

    public BandAir(Channel channel, CloudLevels levels, AirErrors errors, float secant, GasPath path, (GasPath Path, float Step) moister, GasPath slanter)
    {
        (Channel, Planck, ToGround, sky) = (channel, channel.Planck, path.Transmittance[^1], path.Sky[^1]);
        (emission, emissionGrowth) = (path.Emission[^1], path.EmissionPerKelvin[^1] / Math.Max(path.Emission[^1], 1e-12f));
        (emissionByMoisture, transmittanceByMoisture) = ((moister.Path.Emission[^1] - emission) / moister.Step, (moister.Path.Transmittance[^1] - ToGround) / moister.Step);
        (emissionBySlant, transmittanceBySlant) = ((slanter.Emission[^1] - emission) / PatchAir.LogSecantStep, (slanter.Transmittance[^1] - ToGround) / PatchAir.LogSecantStep);
        (Sea, Land) = (SurfaceEmissivity.Sea(channel.WavelengthUm, 1 / secant), SurfaceEmissivity.Land(channel.WavelengthUm));

        // Sounding bands each see their own layer, whose errors the other bands do not share. Windows all see the lowest.
        var ownShare = channel.Role is BandRole.WaterVapour or BandRole.CarbonDioxide ? 1 : 0.15f;
        (OwnAirK, OwnMoisture) = (0.5f * ownShare * errors.TemperatureK, (channel.Role == BandRole.WaterVapour ? 1 : 0.12f) * errors.LogMoisture);

        var black = CloudLevels.Over(level => Planck.Radiance(levels.TemperatureK.Value[level]));
        var through = CloudLevels.Over(level => At(path.Transmittance, level));
        var opaque = CloudLevels.Over(level => At(path.Emission, level) + through[level] * black[level]);
        var loss = CloudLevels.Over(level => through[level] * (black[level] - At(path.Sky, level)));
        (Opaque, MirrorLoss, Transmittance) = (new(opaque), new(loss), new(through));
        GroundGain = new(CloudLevels.Over(level => loss[level] * MathF.Pow(ToGround / through[level], 2.5f)));
        OpaqueByMoisture = new(CloudLevels.Over(level
            => (At(moister.Path.Emission, level) + At(moister.Path.Transmittance, level) * black[level] - opaque[level]) / moister.Step));
        OpaqueGrowth = new(CloudLevels.Over(level
            => (At(path.EmissionPerKelvin, level) + through[level] * Planck.Slope(levels.TemperatureK.Value[level], black[level])) / opaque[level]));

        float At(float[] values, int level) => Interpolation.At(values, levels.InColumn[level]);
    }

    public Channel Channel { get; }

    public Planck Planck { get; }

    /// <summary>The transmittance from the ground to space.</summary>
    public float ToGround { get; }

    public SurfaceEmissivity Sea { get; }

    public SurfaceEmissivity Land { get; }

    /// <summary>The errors of the air that this band does not share with the others.</summary>
    public float OwnAirK { get; }

    public float OwnMoisture { get; }

    /// <summary>exp(x) to second order: how a radiance grows with temperature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Grown<T>(T x)
        where T : unmanaged, ILanes<T> => T.Fma(T.Fma(x, 0.5f, 1f), x, 1f);

    /// <summary>The clear sky's thermal radiance. Its <see cref="Upwelling{T}.BySurface"/> is per kelvin of skin temperature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Upwelling<T> Clear<T>(T skinK, T emissivity, T airK, T moisture, T slant)
        where T : unmanaged, ILanes<T>
    {
        var contrast = Planck.Radiance(skinK, out var slope) - sky;
        var ground = T.Fma(emissivity, contrast, sky);
        var through = T.Max(T.Fma(slant, transmittanceBySlant, T.Fma(moisture, transmittanceByMoisture, ToGround)), 0f);
        var grown = Grown(airK * emissionGrowth);
        var gas = T.Fma(slant, emissionBySlant, T.Fma(moisture, emissionByMoisture, emission)) * grown;
        return new()
        {
            Radiance = T.Fma(through, ground, gas),
            BySurface = through * emissivity * slope,
            ByMoisture = T.Fma(ground, transmittanceByMoisture, grown * emissionByMoisture),
            ByAir = gas * emissionGrowth,
            ByEmissivity = through * contrast,
        };
    }

    /// <summary>The radiance of a black cloud at a level, in air that departs from the patch's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Black<T>(Position<T> level, T airK, T moisture)
        where T : unmanaged, ILanes<T> => T.Fma(OpaqueByMoisture.At(level), moisture, Opaque.At(level)) * Grown(OpaqueGrowth.At(level) * airK);
}
