using Apache.Arrow.Ipc;

namespace StreamRetrieval.EndToEnd.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Pixels = "time,latitude,longitude,view_zenith,bt_14\n2023-04-13T06:30:00Z,10,-30,10,210\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_simulated_pass_runs_and_gives_back_its_truth()
    {
        await Tool.Run("simulate", "pass", "--out", scratch["pass"], "--sensor", "modis-aqua", "--minutes", "1.5");
        await Tool.Run("run", scratch["pass"], "--out", scratch["out"], "--format", "csv");
        var pairs = ReferenceData.Csv(scratch["pass/truth.csv"]).Zip(ReferenceData.Csv(scratch["out/imager.csv"]), (truth, got) => (Truth: truth, Got: got)).ToList();
        Assert.Equal(12 * 16 * 480, pairs.Count);
        Assert.All(pairs.GroupBy(pair => pair.Truth.Text("class").Replace("multilayer", "ice")), kind => Assert.InRange(kind.Average(pair => pair.Got.Text("phase") == kind.Key ? 1.0 : 0), 0.9, 1));
        Assert.InRange(pairs.Select(pair => Math.Abs(pair.Got["cloud_temperature_k"] - pair.Truth["cloud_temperature_k"])).Where(double.IsFinite).Average(), 0, 3);
    }

    [Fact]
    public async Task A_bad_file_gets_one_line_and_exit_code_1_and_the_rest_is_processed()
    {
        using var run = Tool.Start("run", scratch.Write("bad.nc", "\0\u0001"), scratch["absent"], scratch.Write("good.csv", Pixels), "--sensor", "abi-g19", "--out", scratch["out"], "--format", "csv");
        await run.Exits(1);
        Assert.Equal(
            [$"error: {scratch["bad.nc"]}: it is in no format that can be read", $"error: {scratch["absent"]}: no such file or folder"],
            run.Errors.Split('\n').Where(line => line.StartsWith("error", StringComparison.Ordinal)));
        Assert.Contains("abi-g19 has no tables of its own, and uses those of abi-g18", run.Errors);
        Assert.Equal("ice", Assert.Single(ReferenceData.Csv(scratch["out/imager.csv"])).Text("phase"));
    }

    [Theory]
    [InlineData("run x.csv", "--out")]
    [InlineData("run x.csv --out o --fromat csv", "no option --fromat")]
    [InlineData("run x.csv --out o --sensor goes", "unknown sensor 'goes'")]
    [InlineData("run x.csv --out o --methods acha", "unknown method 'acha'")]
    [InlineData("serve --bootstrap 127.0.0.1:1 --http everywhere", "--http must be")]
    [InlineData("clear-sky x.csv --sensor abi --emissivity 2", "from 0 to 1")]
    public async Task Wrong_usage_exits_with_2_and_says_what_is_wrong(string line, string expected)
    {
        using var tool = Tool.Start(line.Split());
        await tool.Exits(2);
        Assert.Contains(expected, tool.Errors);
    }

    [Fact]
    public async Task A_slip_in_the_config_file_is_named_and_its_secrets_are_not()
    {
        using var tool = Tool.Start("export", "--bootstrap", "127.0.0.1:1", "--out", scratch["out"], "--config", scratch.Write("config.json", "{\n\"kafka\": {\"sasl.password\": \"hunter2\"},\n\"partitons\": 3}"));
        await tool.Exits(2);
        Assert.Contains("config.json: line 3, at $.partitons", tool.Errors);
        Assert.DoesNotContain("hunter2", tool.Errors);
    }

    [DataTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_real_scan_gives_every_pixel_as_Arrow(bool day)
    {
        await Tool.Run("run", day ? ReferenceData.DayScan : ReferenceData.NightScan, "--out", scratch.Root);
        using var file = new ArrowFileReader(File.OpenRead(scratch["imager.arrow"]));
        var rows = 0;
        while (await file.ReadNextRecordBatchAsync() is { } batch)
        {
            rows += batch.Length;
        }

        Assert.Equal(250_000, rows);
    }

    // Without AVX2 there is no fused multiply-add, so sums round otherwise, and a rare pixel takes another path to its answer.
    [DataTheory]
    [InlineData("DOTNET_EnableAVX512", 0)]
    [InlineData("DOTNET_EnableAVX2", 0.001)]
    public async Task Narrower_vectors_give_the_same_products_to_rounding(string turnedOff, double shareThatMayDiffer)
    {
        await Tool.Run("run", ReferenceData.DayScan, "--out", scratch["wide"], "--format", "csv", "--methods", "mitchell2006");
        using var narrow = new Tool("dotnet", [Tool.Assembly, "run", ReferenceData.DayScan, "--out", scratch["narrow"], "--format", "csv", "--methods", "mitchell2006"], (turnedOff, "0"));
        await narrow.Exits(0);
        var pairs = ReferenceData.Csv(scratch["wide/imager.csv"]).Zip(ReferenceData.Csv(scratch["narrow/imager.csv"])).ToList();
        Assert.Equal(250_000, pairs.Count);
        Assert.All(new[] { "", "mitchell2006_" }, method => Assert.InRange(
            pairs.Average(pair => pair.First.Text(method + "phase") != pair.Second.Text(method + "phase")
                || Math.Abs(pair.First[method + "cloud_temperature_k"] - pair.Second[method + "cloud_temperature_k"]) > 0.05 ? 1.0 : 0),
            0,
            shareThatMayDiffer));
    }

    [Fact]
    public async Task Bench_names_the_vector_width_and_every_stage()
    {
        var bench = await Tool.Run("bench", "--seconds", "0.1");
        Assert.Matches(@"(?s)vector width: (128|256|512) bits.*decode +\d.*clear_sky +\d.*phase +\d.*retrieve +\d.*encode +\d.*best estimate +\d", bench.Output);
        Assert.Matches(@"\n\d{3},\d{3} pixels, ", bench.Output);
    }
}
