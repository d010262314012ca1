using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Methods.Baran1995;
using StreamRetrieval.Retrievals.Methods.Liou1994;
using StreamRetrieval.Retrievals.Methods.Mitchell2006;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

/// <summary>Each cloud is made by its paper's equations, written out here, and must come back.</summary>
public class PublishedMethodTests
{
    private const int Level = 24;
    private const double Emissivity = 0.55;

    private static readonly double Secant = 1 / double.CosPi(35 / 180.0);
    private static readonly CloudLevels Levels = ImagerRetrieval.Widest.ModelClearSky(Skies.Empty().Under(SimulatedCloud.None)).Patches[0].Air.Levels;
    private static readonly float Kelvin = Levels.TemperatureK.Value[Level];

    [Theory]
    [InlineData("mitchell2006", "abi-g16")]
    [InlineData("mitchell2006", "viirs-npp")]
    [InlineData("mitchell2011", "modis-aqua")]
    public void Mitchells_cirrus_comes_back(string method, string sensor)
    {
        var ice = SizeScheme.MidLatitude.OfTemperature(Kelvin);
        var product = Slab(sensor, Level, um => Beer(ice, um, 30)).Retrieve(method: Named(method));

        Assert.Equal(1, product.Share(Phase.Ice));
        Assert.Equal(Kelvin, product.Median(Quantities.Temperature), 1.5);
        Assert.Equal(Beer(ice, 11, 30), product.Median(Quantities.Emissivity), 0.02);
        Assert.Equal(30, product.Median(Quantities.IceWaterPath), 1.5);
    }

    [Theory]
    [InlineData("tropical", 0)]
    [InlineData("mid_latitude", 1)]
    public void The_ratios_give_the_size_and_say_whether_it_is_the_only_one(string name, int notUnique)
    {
        var scheme = SizeScheme.All.Single(scheme => scheme.Name == name);
        var ice = scheme.OfTemperature(Kelvin);
        var product = Slab("viirs-npp", Level, um => Beer(ice, um, 20)).Retrieve(method: new Mitchell2006Method(scheme));

        Assert.Equal(1, product.Median(Microphysics.Sizes[0].Diameter) / ice.EffectiveDiameterUm, 0.1);
        Assert.Equal(notUnique, product.Median(Microphysics.Sizes[0].NotUnique));
        Assert.InRange(product.Median(Quantities.IceWaterPath.Sd), 0, 0.5);
        Assert.Equal(Phase.Ice, product.Best.Phases[1].Values[0]);
    }

    [Fact]
    public void Drops_come_back_from_a_satellite()
    {
        var product = Sky("modis-aqua", (air, clear) => Drops(air.Channel.WavelengthUm, Secant, clear, air.Levels.Opaque.Value[14], air.Levels.Opaque.Value[14] * (1 - air.Levels.MirrorLoss.Value[7])) is var radiance ? _ => radiance : null)
            .Retrieve(method: Named("mitchell2006"));

        Assert.Equal(1, product.Share(Phase.Supercooled));
        Assert.Equal(Levels.TemperatureK.Value[14], product.Median(Quantities.Temperature), 1.0);
        Assert.Equal(12, product.Median(Quantities.Diameter), 0.7);
        Assert.Equal(10, product.Median(Quantities.LiquidWaterPath), 0.7);
        Assert.Equal(2.5, product.Median(Quantities.OpticalDepth), 0.2);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Clouds_come_back_from_the_ground(bool isIce, bool hasCeilometer)
    {
        var (node, seen) = (isIce ? 23 : 14, new SimulatedSite(seed: 1, minutes: 1).Records().First().Spectrum with { Profile = SimulatedPass.Air });
        var air = SiteAir.For(seen, float.NaN).Air;
        var ice = SizeScheme.MidLatitude.OfTemperature(air.TemperatureK.Value[node]);
        var windows = Array.FindAll(Microwindow.All, window => !window.IsShortwave);
        var spectrum = seen with
        {
            WavenumberCm1 = Array.ConvertAll(windows, window => window.CentreCm1),
            Radiance = Array.ConvertAll(windows, window => (float)Radiance(air.Windows[window.Index], 1e4 / window.CentreCm1)),
            CloudBasesM = hasCeilometer ? [14_000f * node * node / (31 * 31)] : [],
        };

        var answer = new Mitchell2006Method(SizeScheme.MidLatitude).Retrieve(GroundRetrieval.Retrieve(spectrum));

        Assert.Equal(isIce, answer.Phase[0] == Phase.Ice);
        Assert.Equal(air.TemperatureK.Value[node], answer[Quantities.Temperature][0], 1.0);
        Assert.Equal(1, answer[isIce ? Quantities.IceWaterPath : Quantities.LiquidWaterPath][0] / (isIce ? 30 : 10), 0.05);

        double Radiance(WindowAir sky, double um) => isIce ? double.Lerp(sky.Clear.Value, sky.Black.Value[node], Beer(ice, um, 30 / Secant))
            : Drops(um, 1, sky.Clear.Value, sky.Black.Value[node], sky.Black.Value[node] + sky.MirrorGain.Value[node]);
    }

    [Theory]
    [InlineData(Emissivity, SurfaceKind.Sea, true)]
    [InlineData(0.8, SurfaceKind.Sea, false)]
    [InlineData(Emissivity, SurfaceKind.Land, false)]
    internal void The_CO2_pair_gives_any_beta_and_the_paper_screens_it(double emissivity, SurfaceKind surface, bool passes)
    {
        var product = Slab("modis-aqua", Level, um => um is > 11.5 and < 13 ? 1 - Math.Pow(1 - emissivity, 1.15) : emissivity, surface).Retrieve(method: Named("mitchell2011"));

        Assert.Equal(1.15, product.Median(Quantities.Beta), 0.015);
        Assert.Equal(passes, float.IsFinite(product.Median(Mitchell2011Method.ScreenedBeta)));
    }

    [Theory]
    [InlineData(0, 60)]
    [InlineData(1, 78)]
    [InlineData(2, 195)]
    [InlineData(3, 21)]
    public void Barans_cirrus_comes_back_with_the_foot_of_its_arch(int shape, double medianUm)
    {
        var habit = Habit.All[shape];

        // The paper does not model 3.7 µm. It is given the usual three quarters of the window's optical depth.
        var block = Sky("hirs2-n10", (air, clear) => (air.Channel.WavelengthUm < 5 ? 0.75 : habit.Absorption(medianUm, air.Channel.WavelengthUm) / habit.Absorption(medianUm, 11.1)) is var share
            ? pixel => double.Lerp(air.Planck.Radiance(215), clear, Math.Exp(-1.66 * share * 2.4 * (pixel + 1) / 2048)) : null);

        var product = block.Retrieve(method: Named("baran1995"));

        Assert.Equal(1, product.Median(Baran1995Method.FromArch));
        // No pixel is opaque: the coldest is at 217 K.
        Assert.Equal(215, product.Median(Quantities.Temperature), 1.5);
        Assert.Equal(1, product.Best[habit.Diameter][600] / medianUm, 0.15);
    }

    [Theory]
    [InlineData(120)]
    [InlineData(41)]
    public void Lious_cirrus_comes_back_against_a_clear_sky_that_the_model_has_wrong(float solarZenith)
    {
        const double Depth = 1.1;
        var widthUm = OuCirrus.WidthUm(Kelvin, Depth, 1600);
        var ratio = 0.722 + 55.08 / widthUm - 174.12 / (widthUm * widthUm);

        // By day the cloud's sunlight is from the scattering solver itself, and not from the tables.
        double Reflectance(double um, double ground)
        {
            var optics = CloudOptics.Ice(OuCirrus.EffectiveDiameterUm(widthUm), um);
            var (solver, depth) = (new DoublingSolver(Math.Min(optics.Albedo, 0.999999), optics.Asymmetry, [1 / Secant, Math.Abs(double.CosPi(solarZenith / 180))]), Depth * optics.Extinction / 2);
            return solver.Reflectances(depth, 1)((0, 0, 1, 120)) + solver.Responses(depth, 1)[0].Aggregate(ground, (light, way) => light * way.Transmissivity);
        }

        using var dark = ImagerRetrieval.Widest.ModelClearSky(Skies.Empty("avhrr-n19").Under(SimulatedCloud.None));
        var block = Sky("avhrr-n19", solarZenith: solarZenith, radiance: (air, modelled) =>
        {
            var (clear, isShort) = (air.Planck.Radiance(air.Planck.Temperature(modelled) + 3), air.Channel.WavelengthUm < 5);
            var (sun, ground) = (air.Channel.SolarRadiance * double.CosPi(solarZenith / 180), isShort ? modelled - dark.Clear[0][0] : 0);
            var cloudy = double.Lerp(air.Planck.Radiance(Kelvin), clear - ground, Math.Exp(-0.5 * Depth * Secant / (isShort ? ratio : 1)))
                + (sun > 0 ? sun * Reflectance(air.Channel.WavelengthUm, ground / sun) : 0);
            return pixel => pixel < 500 ? clear : cloudy;
        });
        var visible = (float)Reflectance(0.64, 0.04) * MathF.Exp(-0.026f * 2.5f); // under the ozone
        block = block with { Reflectance = block.Reflectance.ToDictionary(band => band.Key, band => band.Value.Select((clear, pixel) => pixel < 500 ? clear : visible).ToArray()) };

        var product = block.Retrieve(method: Named("liou1994"));

        Assert.Equal(Kelvin, product.Median(Quantities.Temperature), solarZenith < 90 ? 4.0 : 0.5);
        Assert.Equal(Levels.HeightM.Value[Level], product.Median(Quantities.Height), solarZenith < 90 ? 700.0 : 100);
        Assert.Equal(1, product.Median(Quantities.OpticalDepth) / Depth, solarZenith < 90 ? 0.1 : 0.02);
        Assert.Equal(1, product.Median(Liou1994Method.Width) / widthUm, solarZenith < 90 ? 0.2 : 0.03);
    }

    [Theory]
    [InlineData("mitchell2011", "abi-g16", "a band near 14.2 µm")]
    [InlineData("baran1995", "avhrr-n19", "a band near 8.5 µm")]
    public void Without_its_bands_a_method_says_which_and_retrieves_nothing(string method, string sensor, string missing)
    {
        var block = Slab(sensor, Level, _ => Emissivity);
        using var patched = ImagerRetrieval.Widest.ModelClearSky(block);

        Assert.Equal(missing, Named(method).Lacks(patched));
        Assert.All(block.Retrieve(method: Named(method)).Best.Columns.SelectMany(column => column.Values), value => Assert.Equal(float.NaN, value));
    }

    private static PublishedMethod Named(string name) => PublishedMethod.All().Single(method => method.Name == name);

    // Mitchell et al. (2006), Eq. A10.
    private static double Beer(IceCrystals ice, double um, double pathGm2) => 1 - Math.Exp(-3 * pathGm2 * ice.Optics(um).Absorption * Secant / (2 * 0.917 * ice.EffectiveDiameterUm));

    // 10 g/m² of drops with a De of 12 µm.
    private static double Drops(double um, double secant, double clear, double black, double mirror) =>
        TwoStream.Layer(Mie.Gamma(12, 10, um, RefractiveIndex.Water(um, 298)), 1.5 * 10 / 12, secant) is var layer ? layer.Transmissivity * clear + layer.Emissivity * black + layer.Reflectivity * mirror : 0;

    private static ScanBlock Slab(string sensor, int level, Func<double, double> emissivity, SurfaceKind surface = SurfaceKind.Sea) => Sky(
        sensor, (air, clear) => double.Lerp(clear, air.Levels.Opaque.Value[level], emissivity(air.Channel.WavelengthUm)) is var radiance ? _ => radiance : null, surface);

    private static ScanBlock Sky(string sensor, Func<BandAir, float, Func<int, double>> radiance, SurfaceKind surface = SurfaceKind.Sea, float solarZenith = 120)
    {
        var clear = Skies.Empty(sensor, solarZenith, surface).Under(SimulatedCloud.None);
        using var patched = ImagerRetrieval.Widest.ModelClearSky(clear);
        return clear with
        {
            Place = clear.Place with { IsImage = false },
            BrightnessK = patched.Patches[0].Air.Bands.Index().ToDictionary(band => band.Item.Channel.Band, band =>
                Enumerable.Range(0, clear.Count).Select(radiance(band.Item, patched.Clear[band.Index][0])).Select(value => band.Item.Planck.Temperature((float)value)).ToArray()),
        };
    }
}
