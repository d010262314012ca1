using System.Runtime.CompilerServices;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>One band's share of a <see cref="PatchAir"/>. Radiances are at the top of the atmosphere.</summary>
internal sealed class BandAir
{
    private const float UsualSkinK = 280;

    public LevelCurves Levels;

    private readonly float emission, emissionByMoisture, emissionBySlant, emissionGrowth;
    private readonly float transmittanceByMoisture, transmittanceBySlant, sky, curvature;

    /// <param name="index">The channel's place among the paths.</param>
    public BandAir(Channel channel, int index, CloudLevels levels, AirErrors errors, float secant, GasPaths paths, (GasPaths Paths, float Step) moister, GasPaths slanter)
    {
        var (ground, moisterGround, slanterGround) = (paths.Ground(index), moister.Paths.Ground(index), slanter.Ground(index));
        (Channel, Planck, ToGround, sky) = (channel, channel.Planck, ground.Transmittance, ground.Sky);
        (emission, emissionGrowth) = (ground.Emission, ground.EmissionPerKelvin / Math.Max(ground.Emission, 1e-12f));
        (emissionByMoisture, transmittanceByMoisture) = ((moisterGround.Emission - emission) / moister.Step, (moisterGround.Transmittance - ToGround) / moister.Step);
        (emissionBySlant, transmittanceBySlant) = ((slanterGround.Emission - emission) / PatchAir.LogSecantStep, (slanterGround.Transmittance - ToGround) / PatchAir.LogSecantStep);
        curvature = (Planck.Fk2 - 2 * UsualSkinK) / (UsualSkinK * UsualSkinK);
        (Sea, Land) = (SurfaceEmissivity.Sea(channel.WavelengthUm, 1 / secant), SurfaceEmissivity.Land(channel.WavelengthUm));

        // Sounding bands each see their own layer, whose errors the other bands do not share. Windows all see the lowest.
        var ownShare = channel.Role is BandRole.WaterVapour or BandRole.CarbonDioxide ? 1 : 0.15f;
        (OwnAirK, OwnMoisture) = (0.5f * ownShare * errors.TemperatureK, channel.Role == BandRole.WaterVapour ? errors.UpperLogMoisture : 0.12f * errors.LogMoisture);
        Levels = new(Planck, index, levels, paths, moister);
    }

    public Channel Channel { get; }

    /// <summary>Filled as <see cref="PatchAir.Cloud"/> is asked, by kind of particle.</summary>
    public StrongBox<ThermalCloud>?[] Clouds { get; } = new StrongBox<ThermalCloud>?[3];

    public Planck Planck { get; }

    /// <summary>The transmittance from the ground to space.</summary>
    public float ToGround { get; }

    public SurfaceEmissivity Sea { get; }

    public SurfaceEmissivity Land { get; }

    /// <summary>The errors of the air that this band does not share with the others.</summary>
    public float OwnAirK { get; }

    public float OwnMoisture { get; }

    /// <summary>The clear sky's thermal radiance, from what is expected of the pixels' ground and air.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect<T>(PixelLanes<T> pixels, T emissivity, out ClearColumn<T> column)
        where T : unmanaged, ILanes<T>
    {
        T skinK = pixels[Field.SkinK], moisture = pixels[Field.Moisture], slant = pixels[Field.Slant];
        var grown = LevelCurves.Grown(pixels[Field.AirK] * emissionGrowth);
        column.Gas = T.Fma(slant, emissionBySlant, T.Fma(moisture, emissionByMoisture, emission)) * grown;
        column.GasByMoisture = grown * emissionByMoisture;
        column.GasByAir = column.Gas * emissionGrowth;
        column.Through = T.Fma(slant, transmittanceBySlant, T.Fma(moisture, transmittanceByMoisture, ToGround));
        (column.ThroughByMoisture, column.Sky, column.Emissivity) = (transmittanceByMoisture, sky, emissivity);
        column.Contrast = Planck.Radiance(skinK, out column.Slope) - sky;
        column.Curvature = column.Slope * T.Fma(skinK - UsualSkinK, -2 * curvature / UsualSkinK, curvature);
    }

    /// <summary>The same, summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Upwelling<T> Clear<T>(PixelLanes<T> pixels, T emissivity)
        where T : unmanaged, ILanes<T>
    {
        Expect(pixels, emissivity, out var column);
        column.Depart(0f, 0f, 0f, 0f, out var clear);
        return clear;
    }
}
