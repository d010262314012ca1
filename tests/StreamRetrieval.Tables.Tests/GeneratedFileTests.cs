using System.Runtime.CompilerServices;
using System.Xml.Linq;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Tables.Tests;

public class GeneratedFileTests
{
    private static readonly CloudLevels Levels = new(Climatology.Air(45, 100));

    [Fact]
    public void The_schema_pages_are_not_stale() => Assert.Equal(
        SchemaPages.All().OrderBy(page => page.FileName, StringComparer.Ordinal),
        Directory.GetFiles(Repository.At("schemas")).Order(StringComparer.Ordinal).Select(path => (Path.GetFileName(path), File.ReadAllText(path))));

    [DataFact]
    public void The_embedded_gas_fit_is_what_the_code_fits()
    {
        var (name, tables) = new GasFit(ReferenceData.At("gas/train")).AllSensors().First();
        Assert.Equal(tables["depth/16"], TableFile.ReadEmbedded(name)["depth/16"], (a, b) => Math.Abs(a - b) <= 1e-6 + 1e-2 * Math.Abs(a));
    }

    // Between the nodes of size, angle, optical depth and temperature, where interpolation is at its worst.
    [Theory]
    [InlineData("7", false, 0.012)]
    [InlineData("7", true, 0.012)]
    [InlineData("11", false, 0.012)]
    [InlineData("14", false, 0.006)]
    [InlineData("15", true, 0.006)]
    public void The_thermal_tables_follow_the_solver(string band, bool isIce, double tolerance)
    {
        var (sensor, particles, diameter) = (SensorCatalog.Get("abi-g16"), isIce ? Particles.Ice : Particles.Drops, isIce ? 45 : 17);
        var channel = sensor.Channels.Single(channel => channel.Band == band);
        foreach (var depth in new[] { 0.3, 1.4, 3, 11 })
        {
            Slab(particles, diameter, depth).AnyBand(in sensor.Clouds.At(channel, particles, 1.6f).Value, out var through, out var back);
            var (solver, scale) = Solver(isIce, diameter, channel.WavelengthUm, [1 / 1.6]);
            var exact = solver.Responses(depth * scale, 1)[0][0];
            Assert.Equal(exact.Transmissivity, First(through.Value), tolerance);
            Assert.Equal(exact.Reflectivity, First(back.Value), tolerance);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_solar_tables_follow_the_solver(bool isIce)
    {
        var (particles, diameter, table) = (isIce ? Particles.Ice : Particles.Drops, isIce ? 45 : 17, new SolarCloud());
        var (solver, scale) = Solver(isIce, diameter, CloudOptics.VisibleUm, [double.CosPi(41 / 180.0), double.CosPi(60 / 180.0)]);
        SolarCloudTable.Interpolate((float)CloudOptics.VisibleUm, particles, 41, 60, 120, table);
        foreach (var depth in new[] { 0.7, 3, 11, 45 })
        {
            PortableLanes thickness = (float)(depth / (depth + CloudGrid.VisibleHalfDepth(particles)));
            var tabulated = thickness * Sloped<PortableLanes>.Polynomial(table.Reflection, Slab(particles, diameter, depth).Size, thickness).Value;
            Assert.Equal(1, First(tabulated) / solver.Reflectances(depth * scale, 1)((0, 0, 1, 120)), 0.04);
        }
    }

    [Fact]
    public void Projects_refer_only_to_those_before_them()
    {
        List<string> layers = ["Physics", "Retrievals", "Formats", "Pipeline", "Kafka", "Cli", "Tables"];
        var references =
            from layer in layers
            from reference in XDocument.Load(Repository.At($"src/StreamRetrieval.{layer}/StreamRetrieval.{layer}.csproj")).Descendants("ProjectReference")
            select (From: layers.IndexOf(layer), To: layers.IndexOf(reference.Attribute("Include").Value.Split('.')[^2]));
        Assert.NotEmpty(references);
        Assert.All(references, reference => Assert.InRange(reference.To, 0, reference.From - 1));
    }

    private static CloudSlab<PortableLanes> Slab(Particles particles, float diameter, double depth)
    {
        var slab = new CloudSlab<PortableLanes>();
        slab.Set(Levels, Levels.LevelOf(258), (float)Math.Log(depth), CloudGrid.SizeNode(particles, diameter), 0f);
        return slab;
    }

    private static (DoublingSolver Solver, double DepthScale) Solver(bool isIce, double diameter, double wavelengthUm, double[] cosines)
    {
        var optics = Optics(wavelengthUm);
        return (new(Math.Min(optics.Albedo, 0.999999), optics.Asymmetry, cosines), optics.Extinction / Optics(CloudOptics.VisibleUm).Extinction);

        Efficiencies Optics(double um) => isIce ? CloudOptics.Ice(diameter, um) : CloudOptics.Drops(diameter, um, 258);
    }

    private static float First(PortableLanes lanes) => Unsafe.As<PortableLanes, float>(ref lanes);
}
