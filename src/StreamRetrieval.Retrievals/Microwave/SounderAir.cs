using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>All that decides a <see cref="SounderAir"/>.</summary>
internal sealed record SounderAirKey(Sensor Sensor, Profile? Profile, AirErrors Errors, float Latitude, int DayOfYear);

/// <summary>One atmosphere as one sounder sees it. The paper works this out for each view; here all the views under it share it.</summary>
internal sealed class SounderAir
{
    /// <summary>Even layers up to the tropopause, about 700 m each in the tropics.</summary>
    public const int Layers = 24;

    /// <summary>Land, snow, sea ice and coasts are one surface, with an error wide enough for them all.</summary>
    public const float LandEmissivity = 0.85f;

    /// <summary>A channel is blind if the ground is under this share of what it sees. Air with less vapour than the second, in kg/m², is dry.</summary>
    private const float BlindBelow = 0.1f, DryBelow = 15;

    /// <summary>The clear sky is interpolated on steps of this in the logarithm of the secant.</summary>
    private const float ClearStep = 0.1f;

    private static readonly float[] AboveTropopauseKm = [0.7f, 1.4f, 2.5f, 5, 10, 20];

    private readonly float[] levelK;
    private readonly Dictionary<double, (float[] Dry, float[] Wet, float[] WetPower, float[] Liquid)> depths;
    private readonly Lazy<(float Kelvin, float BySkin)[][]>[] clear;

    public SounderAir(SounderAirKey key)
    {
        var climate = Climatology.Air(key.Latitude, key.DayOfYear);
        var levels = Levels(key.Profile is null ? climate : AirColumn.From(key.Profile, climate));
        var (gas, moister) = (Array.ConvertAll(levels, level => new MicrowaveGas(level)), Array.ConvertAll(levels, level => new MicrowaveGas(level with { VapourHpa = 1.1 * level.VapourHpa })));
        (Key, levelK) = (key, Array.ConvertAll(levels, level => (float)level.Kelvin));
        SeaK = key.Profile is null ? Climatology.SeaSurfaceK(key.Latitude, key.DayOfYear) : Math.Max(levelK[0] + 1, 271.5f);
        depths = Channels.SelectMany(channel => channel.Sidebands).Distinct().ToDictionary(ghz => ghz, ghz =>
        {
            var wet = Depths(gas, air => air.Water(ghz));
            return (Depths(gas, air => air.Oxygen(ghz) + air.Nitrogen(ghz)), wet, Depths(moister, air => air.Water(ghz)).Zip(wet, (more, given) => MathF.Log(more / given, 1.1f)).ToArray(),
                levelK.Skip(1).Select((above, k) => (float)Permittivity.DropAbsorption(ghz, Math.Max((above + levelK[k]) / 2, 240))).ToArray());
        });

        // Both are judged in air that is drier by its error, and at nadir.
        var drier = new SounderSky(CloudClass.Clear, 0) { LowMoisture = -key.Errors.LogMoisture, HighMoisture = -key.Errors.LogMoisture };
        VapourKgM2 = MicrowaveColumn.Depths(levels, Array.ConvertAll(levels, level => 216.675 * level.VapourHpa / level.Kelvin)).Sum();
        IsDry = VapourKgM2 * MathF.Exp(drier.LowMoisture) < DryBelow;
        BlindChannels = Channels.Select((channel, c) => channel.Sidebands.Average(ghz => MathF.Exp(-Column(ghz, drier).Depth.Sum())) < BlindBelow ? 1 << c : 0).Sum();
        clear = [new(() => ClearSky(isSea: false)), new(() => ClearSky(isSea: true))];

        float[] Depths(MicrowaveGas[] air, Converter<MicrowaveGas, double> perKm) => MicrowaveColumn.Depths(levels, Array.ConvertAll(air, perKm));
    }

    public SounderAirKey Key { get; }

    public IReadOnlyList<MicrowaveChannel> Channels => Key.Sensor.Microwave;

    public float SeaK { get; }

    public float VapourKgM2 { get; }

    public bool IsDry { get; }

    /// <summary>A bit for each channel that does not see the ground.</summary>
    public int BlindChannels { get; }

    public float Kelvin(int level) => levelK[level];

    /// <summary>A channel's brightness temperature with no cloud.</summary>
    /// <param name="skinK">NaN if it is not known.</param>
    public float ClearK(int channel, bool isSea, float logSecant, float skinK)
    {
        var (nodes, at) = (clear[isSea ? 1 : 0].Value[channel], logSecant / ClearStep);
        var (below, above) = (nodes[(int)at], nodes[(int)at + 1]);
        return float.Lerp(below.Kelvin, above.Kelvin, at - (int)at) + (skinK is > 150 and < 400 ? (skinK - SkinK(isSea)) * below.BySkin : 0);
    }

    /// <summary>What surrounds the ice of a sky, in each of a channel's sidebands.</summary>
    public IceSetting[] Settings(MicrowaveChannel channel, SounderSky sky, bool isSea, IceLayerTable angle) => Array.ConvertAll(
        channel.Sidebands, ghz => new IceSetting(Column(ghz, sky), sky.Levels.Bottom, sky.Levels.Top, Ground(channel, ghz, sky, isSea, angle.Secant), angle));

    private static AirLevel[] Levels(AirColumn air)
    {
        var (groundM, tropopauseM) = (air.HeightM[^1], air.HeightM[air.Tropopause()]);
        return [.. Enumerable.Range(0, Layers + 1).Select(level => float.Lerp(groundM, tropopauseM, (float)level / Layers)).Concat(AboveTropopauseKm.Select(km => tropopauseM + 1000 * km)).Select(heightM =>
        {
            var at = air.Locate(heightM);
            var (hpa, ratio) = (Interpolation.At(air.PressureHpa, at), Interpolation.At(air.H2oGPerKg, at) / 1000);
            return new AirLevel(heightM / 1000, hpa, Interpolation.At(air.TemperatureK, at), hpa * ratio / (ratio + Humidity.MassRatio));
        })];
    }

    private float SkinK(bool isSea) => isSea ? SeaK : levelK[0];

    private MicrowaveColumn Column(double ghz, SounderSky sky)
    {
        var (dry, wet, wetPower, liquid) = depths[ghz];
        var depth = new float[dry.Length];
        for (var k = 0; k < depth.Length; k++)
        {
            var moisture = k < Layers / 3 ? sky.LowMoisture : sky.HighMoisture;
            depth[k] = dry[k] + wet[k] * (moisture == 0 ? 1 : MathF.Exp(wetPower[k] * moisture)) + liquid[k] * sky.LiquidGm2 * sky.LiquidShare(k);
        }

        return new(ghz, sky.WarmingK == 0 ? levelK : Array.ConvertAll(levelK, kelvin => kelvin + sky.WarmingK), depth);
    }

    private MicrowaveGround Ground(MicrowaveChannel channel, double ghz, SounderSky sky, bool isSea, float secant)
    {
        const double FluxDegrees = 53;
        if (!isSea)
        {
            return new(LandEmissivity + sky.ExtraEmissivity, LandEmissivity + sky.ExtraEmissivity, SkinK(isSea));
        }

        var (degrees, flux) = (180 * double.AcosPi(1 / secant), SeaSurface.Emissivity(ghz, SeaK, FluxDegrees, sky.WindMs));
        return new((float)channel.Mix(SeaSurface.Emissivity(ghz, SeaK, degrees, sky.WindMs), degrees) + sky.ExtraEmissivity, (float)(flux.Vertical + flux.Horizontal) / 2 + sky.ExtraEmissivity, SeaK);
    }

    private (float, float)[][] ClearSky(bool isSea) => [.. Channels.Select(channel => Enumerable.Range(0, 2 * IceLayerTable.Angles).Select(node =>
    {
        var (sky, secant, kelvin, bySkin) = (new SounderSky(CloudClass.Clear, 0), MathF.Exp(node * ClearStep), 0f, 0f);
        foreach (var ghz in channel.Sidebands)
        {
            var (column, ground) = (Column(ghz, sky), Ground(channel, ghz, sky, isSea, secant));
            (kelvin, bySkin) = (kelvin + column.Brightness(secant, ground.Emissivity, ground.SkinK), bySkin + ground.Emissivity * MathF.Exp(-secant * column.Depth.Sum()));
        }

        return (kelvin / channel.Sidebands.Length, bySkin / channel.Sidebands.Length);
    }).ToArray())];
}
