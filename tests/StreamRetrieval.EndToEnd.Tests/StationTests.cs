using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Kafka;

namespace StreamRetrieval.EndToEnd.Tests;

public sealed class StationTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly EmbeddedBroker broker = new();

    public void Dispose()
    {
        scratch.Dispose();
        broker.Dispose();
    }

    [UnixFact("data")]
    public async Task Files_copied_slowly_and_out_of_order_give_each_pixel_once_across_a_restart()
    {
        string[] watching = ["ingest", "--watch", Directory.CreateDirectory(scratch["in"]).FullName, "--bootstrap", broker.Bootstrap, "--settle", "0.2"];
        string[] folders = ["atms-sdr-sahara-20181022", "avhrr-gac-fdr-19810330", "viirs-vgac"];
        var files = folders.SelectMany(folder => Directory.GetFiles(ReferenceData.At("satellite/" + folder)).Order()).ToList();
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap);
        using (server)
        {
            scratch.Write("in/broken.h5", "not a granule");
            foreach (var (arrivals, last) in new[] { (new[] { files[1], files[2] }, "avhrr-n6"), ([files[4], files[3], files[0]], "atms-npp") })
            {
                using var ingest = Tool.Start(watching);
                await ingest.Says("watching");
                foreach (var file in arrivals)
                {
                    await CopySlowly(file);
                }

                await ingest.Says("published " + last);
                await ingest.Terminate();
            }

            // Each VGAC file makes two blocks.
            await Wait.Until(() => Tool.Get(address + "metrics").Text.Contains("streamretrieval_messages_total 6\n"), "the last block");
            await server.Terminate();
        }

        const int Pixels = 12 * 96 + 11 * 409 + 10 * 801 + 11 * 801;
        Assert.Contains("stopped after 6 messages", server.Errors);
        await Tool.Run("export", "--bootstrap", broker.Bootstrap, "--out", scratch["out"], "--format", "csv", "--no-quicklooks");
        List<string> rows = [.. new[] { Topics.Imager, Topics.Microwave }.SelectMany(topic => ReferenceData.Csv(scratch[$"out/{topic}.csv"])).Select(row => $"{row.Text("scene")}/{row["line"]}/{row["column"]}")];
        Assert.Equal((Pixels, Pixels), (rows.Count, rows.Distinct().Count()));
    }

    [UnixFact("data", "satpy")]
    public async Task Xarray_opens_and_plots_each_kind_of_product_and_finds_what_the_csv_has()
    {
        string[] inputs = [ReferenceData.NightScan, ReferenceData.At("satellite/atms-sdr-sahara-20181022"), ReferenceData.At("ground/sgp-20190501-aeri")];
        var example = new List<string>();
        foreach (var (format, ending) in new[] { ("netcdf", "nc"), ("csv", "csv") })
        {
            await Tool.Run(["run", .. inputs, "--out", scratch["out"], "--format", format, "--no-quicklooks"]);
            example.Add(Programs.Run(Programs.Python, Repository.At("docs/examples/read_products.py"), scratch["out/imager." + ending]));
        }

        Assert.Equal(example[0], example[1]);
        Assert.Matches(@"^\d{6} of 250000 pixels are ice, at 2[23]\d", example[0]);
        Assert.Empty(Directory.GetFiles(scratch["out"], "*.partial"));
        Assert.Equal("imager (500, 500)\nmicrowave (12, 96)\nground ('time',)\nscenes ('temperature_k',)", Programs.Run(Programs.Python, "-c", $$"""
            import numpy, pandas, xarray
            for name, shown in dict(imager="optical_depth", microwave="ice_water_path_gm2", ground="liquid_water_path_gm2", scenes="beta_mean").items():
                data, table = xarray.open_dataset(f"{{scratch["out"]}}/{name}.nc"), pandas.read_csv(f"{{scratch["out"]}}/{name}.csv")
                data[shown].plot()
                numpy.testing.assert_allclose(data[shown].values.ravel(), table[shown], rtol=1e-6)
                assert str(data.time.values.ravel()[-1])[:23] == table.time.iloc[-1][:23] and data.Conventions == "CF-1.8"
                assert len(data.quality.flag_masks) == len(data.quality.flag_meanings.split())
                print(name, data[shown].shape if data[shown].ndim == 2 else data[shown].dims)
            """));
    }

    [UnixFact("node", "npm", "kcat")]
    public async Task The_example_producer_is_understood()
    {
        var script = File.ReadAllText(Repository.At("docs/examples/publish-scanline.mjs"));
        Programs.Run("sh", "-c", $"cd '{Repository.At("tests/interop")}' && node --input-type=module -e \"$0\" > '{scratch["block"]}' && kcat -P -b {broker.Bootstrap} -t cloud.scanlines -k my-station '{scratch["block"]}'", script);
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap);
        using var serving = server;
        await Wait.Until(() => Tool.Get(address + "metrics").Text.Contains("streamretrieval_messages_total 1\n"), "the product");
        await Tool.Run("export", "--bootstrap", broker.Bootstrap, "--out", scratch["out"], "--format", "csv", "--no-quicklooks");
        Assert.Equal(["ice", "clear"], ReferenceData.Csv(scratch["out/imager.csv"]).Select(row => row.Text("phase")));
    }

    // Each pause is longer than the watch's settling time.
    private async Task CopySlowly(string path)
    {
        var bytes = await File.ReadAllBytesAsync(path);
        foreach (var piece in bytes.Chunk(bytes.Length / 2 + 1))
        {
            await File.AppendAllBytesAsync(scratch["in/" + Path.GetFileName(path)], piece);
            await Task.Delay(1100);
        }
    }
}
