using System.Net;
using StreamRetrieval.Kafka;

namespace StreamRetrieval.EndToEnd.Tests;

public sealed class StreamTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly EmbeddedBroker broker = new();

    public void Dispose()
    {
        scratch.Dispose();
        broker.Dispose();
    }

    [UnixFact("data")]
    public async Task A_real_scan_gives_the_same_file_through_Kafka_as_without()
    {
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap);
        using var serving = server;
        using var export = Tool.Start("export", "--bootstrap", broker.Bootstrap, "--out", scratch["streamed"], "--format", "csv", "--follow");
        await export.Says("following");

        // The scan is six times what the embedded broker keeps, so it is sent slowly.
        await Tool.Run("ingest", ReferenceData.DayScan, "--bootstrap", broker.Bootstrap, "--pace", "0.4");
        await Wait.Until(() => Tool.Get(address + "metrics").Text.Contains("streamretrieval_messages_total 32\n"), "the last block");
        await server.Terminate();
        await export.Terminate();

        await Tool.Run("run", ReferenceData.DayScan, "--out", scratch["direct"], "--format", "csv");
        Assert.Equal(250_001, File.ReadLines(scratch["streamed/imager.csv"]).Count());
        Assert.Equal(File.ReadLines(scratch["direct/imager.csv"]), File.ReadLines(scratch["streamed/imager.csv"]));
        Assert.Equal(File.ReadLines(scratch["direct/scenes.csv"]), File.ReadLines(scratch["streamed/scenes.csv"]));
    }

    [UnixFact("kcat", "promtool", "node", "npm")]
    public async Task Software_that_is_not_ours_reads_the_products_and_the_metrics()
    {
        var table = scratch.Write("pixels.csv", "time,latitude,longitude,view_zenith,bt_14\n2023-04-13T06:30:00Z,10,-30,10,210\n2023-04-13T06:30:01Z,10,-30,10,\n");
        await Tool.Run("ingest", table, "--sensor", "abi-g16", "--bootstrap", broker.Bootstrap);
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap);
        using var serving = server;
        await Wait.Until(() => Tool.Get(address + "metrics").Text.Contains("streamretrieval_consumer_lag_messages{") && Tool.Get(address + "metrics").Text.Contains("messages_total 1\n"), "the product");
        var metrics = scratch.Write("metrics.txt", Tool.Get(address + "metrics").Text);
        await server.Terminate();
        await Tool.Run("export", "--bootstrap", broker.Bootstrap, "--out", scratch["out"]);

        await Shell($"promtool check metrics < '{metrics}'");
        Assert.All(new[] { "pixels_total 2", "rejections_total 0", "latency_seconds_count 1", "stage_seconds_count{stage=\"retrieve\"} 1", "stage_depth_messages{stage=\"decode\"} 0" },
            line => Assert.Contains("streamretrieval_" + line, File.ReadAllText(metrics)));
        Assert.Equal("pixels id=pixels-20230413T063000Z/0/0,schema_version=1", await Shell($"kcat -C -b {broker.Bootstrap} -t cloud.imager -c 1 -f '%k %h'"));
        await Shell($"kcat -C -b {broker.Bootstrap} -t cloud.imager -c 1 -f '%s' > '{scratch["message"]}'");
        foreach (var file in new[] { scratch["message"], scratch["out/imager.arrow"] })
        {
            Assert.Equal("""[[1681367400000,"ice",210],[1681367401000,"unknown",null]]""", await Shell($"node '{Repository.At("tests/interop/print-columns.mjs")}' '{file}' time phase bt_11_k"));
        }
    }

    [UnixFact]
    public async Task Without_a_broker_serve_is_alive_but_not_ready_and_still_stops_cleanly()
    {
        var gone = new EmbeddedBroker();
        gone.Dispose();
        using var server = Tool.Start("serve", "--bootstrap", gone.Bootstrap, "--http", "127.0.0.1:0");
        var address = await server.Says("serving at ");
        await server.Says($"no Kafka broker answers at {gone.Bootstrap}");
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable), (Tool.Get(address + "healthz").Status, Tool.Get(address + "readyz").Status));
        await server.Terminate();
    }

    [Fact]
    public async Task The_demo_streams_simulated_weather_and_ends_by_itself()
    {
        var demo = await Tool.Run("demo", "--seconds", "5", "--http", "127.0.0.1:0");
        Assert.Matches(@"simulated-viirs-npp.* rows  clear \d+%.*ice \d+%", demo.Output);
        Assert.Contains("rows of products from", demo.Output);
    }

    private static async Task<string> Shell(string line)
    {
        using var shell = new Tool("sh", ["-c", line]);
        await shell.Exits(0);
        return shell.Output;
    }
}
