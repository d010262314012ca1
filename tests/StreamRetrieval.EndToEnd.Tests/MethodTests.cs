namespace StreamRetrieval.EndToEnd.Tests;

public sealed class MethodTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Validate_passes_and_draws_the_curves()
    {
        var tool = await Tool.Run("validate", "--out", scratch["curves"]);

        Assert.EndsWith("0 depart", tool.Output.Split('\n').Single(line => line.Contains("come back,")));
        Assert.Matches("De with 12% liquid.*known not to come back", tool.Output);
        Assert.True(File.Exists(scratch["curves/mitchell2011-fig7.png"]));
    }

    [DataTheory]
    [InlineData("satellite/abi-g17-california-night-20191201", "imager", "mitchell2006_ice_water_path_gm2", 20, 250)]
    [InlineData("satellite/abi-g17-california-night-20191201", "imager", "baran1995_cloud_temperature_k", 205, 225)]
    [InlineData("satellite/abi-g17-california-day-20191027", "imager", "liou1994_cloud_temperature_k", 205, 250)]
    [InlineData("satellite/tables/hirs4-metop-a-atlantic-20121030.csv", "imager", "mitchell2011_cloud_temperature_k", 220, 280)]
    [InlineData("ground/sgp-20190501-aeri", "ground", "mitchell2006_cloud_temperature_k", 280, 290)]
    public async Task Each_method_runs_on_a_real_file(string input, string product, string column, double least, double most)
    {
        await Tool.Run("run", ReferenceData.At(input), "--sensor", "hirs4-metop-a", "--methods", column.Split('_')[0], "--out", scratch["out"], "--format", "csv", "--no-quicklooks");

        List<double> values = [.. ReferenceData.Csv(scratch[$"out/{product}.csv"]).Select(row => row[column]).Where(double.IsFinite).Order()];
        Assert.True(values.Count > 50);
        Assert.InRange(values[values.Count / 2], least, most);
    }

    [DataTheory]
    [InlineData("anvil", 1)]
    [InlineData("anvil-dry", 0)]
    public async Task A_wet_anvil_is_an_alert_and_a_picture(string scene, int alerts)
    {
        await Tool.Run("run", ReferenceData.At($"truth/{scene}/modis-aqua.csv"), "--sensor", "modis-aqua", "--profile", ReferenceData.At($"truth/{scene}/profiles.csv"), "--out", scratch["out"]);

        Assert.Equal(alerts, File.ReadLines(scratch["out/alerts.jsonl"]).Count(line => line.Contains("supercooled.detected")));
        Assert.Single(Directory.GetFiles(scratch["out/quicklooks"], "*-beta.png"));
    }
}
