namespace StreamRetrieval.EndToEnd.Tests;

public sealed class SounderTests : IDisposable
{
    private const string IcePath = "ice_water_path_gm2";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [DataFact]
    public async Task Cold_cores_over_Brazil_hold_more_ice_than_the_infrared_can_see_and_rain()
    {
        var table = ReferenceData.At("satellite/tables/mhs-metop-a-brazil-20121102.csv");
        var cores = (await Retrieve(table, "--sensor", "mhs-metop-a")).Zip(ReferenceData.Csv(table)).Where(view => view.Second["bt_2"] < 210).Select(view => view.First).ToList();
        Assert.NotEmpty(cores);
        Assert.All(cores, view => Assert.True(view[IcePath] > 300 && view.Text("quality").Contains("rain")));
        Assert.Single(Directory.GetFiles(scratch["out/quicklooks"]));
    }

    [DataFact]
    public async Task Neither_dry_air_nor_desert_passes_for_ice()
    {
        Assert.All(await Retrieve(ReferenceData.At("satellite/tables/mhs-metop-a-bering-sea-20121031.csv"), "--sensor", "mhs-metop-a"), view => Assert.Equal("none", view.Text("retrieval")));
        var sahara = await Retrieve(ReferenceData.At("satellite/atms-sdr-sahara-20181022"));
        Assert.Equal(12 * 96, sahara.Count);
        Assert.All(sahara.Where(view => view["column"] < 90), view => Assert.True(view.Text(IcePath) is "" && view.Text("quality").Contains("land")));
    }

    [DataTheory]
    [InlineData("mir", "", 0.3)]
    [InlineData("mhs-n19", "", 0.3)]
    [InlineData("mir", "liu2000_", 0.45)]
    public async Task Another_models_clouds_are_found_within_the_error_bars(string sensor, string method, double medianError)
    {
        var views = await Retrieve(ReferenceData.At($"truth/microwave/{sensor}.csv"), "--sensor", sensor, "--profile", ReferenceData.At("truth/microwave/profiles.csv"), "--methods", "liu2000");
        var thick = views.Zip(ReferenceData.Csv(ReferenceData.At("truth/microwave/truth.csv")))
            .Where(view => view.Second[IcePath] > 200 && view.Second["mass_median_diameter_um"] > 200 && view.First[method + IcePath] > 0)
            .Select(view => (Miss: Math.Abs(view.First[method + IcePath] - view.Second[IcePath]), True: view.Second[IcePath], Sd: view.First[method + IcePath + "_sd"])).ToList();
        Assert.InRange(thick.Count, 700, 826);
        Assert.InRange(thick.Select(view => view.Miss / view.True).Order().ElementAt(thick.Count / 2), 0, medianError);

        // Our bars allow for real crystals too, which that model does not have. The paper's allow for no soft ice.
        Assert.InRange(thick.Average(view => view.Miss < view.Sd ? 1 : 0), method is "" ? 0.68 : 0.4, 0.92);
    }

    private async Task<List<Row>> Retrieve(params string[] arguments)
    {
        await Tool.Run(["run", .. arguments, "--out", scratch["out"], "--format", "csv"]);
        return ReferenceData.Csv(scratch["out/microwave.csv"]);
    }
}
