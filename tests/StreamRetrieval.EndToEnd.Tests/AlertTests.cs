using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using StreamRetrieval.Kafka;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.EndToEnd.Tests;

public sealed class AlertTests : IDisposable
{
    internal static readonly SimulatedCloud Supercooled = new(Hypothesis.Liquid, 260, 2, 14);

    private readonly Scratch scratch = new();
    private readonly EmbeddedBroker broker = new();

    public void Dispose()
    {
        scratch.Dispose();
        broker.Dispose();
    }

    [UnixFact("data")]
    public async Task Each_real_scan_has_an_area_over_its_supercooled_box_and_few_alerts_in_all()
    {
        foreach (var (scan, line, column) in new[] { (ReferenceData.DayScan, 60, 400), (ReferenceData.At("satellite/abi-g17-california-night-20191201"), 77, 475) })
        {
            await Tool.Run("run", scan, "--out", scratch[$"{line}"], "--format", "csv");
            var rows = File.ReadLines(scratch[$"{line}/imager.csv"]);
            var centre = rows.First().Split(',').Zip(rows.ElementAt(1 + 500 * line + column).Split(',')).ToDictionary();
            var (east, north) = (double.Parse(centre["longitude"], null), double.Parse(centre["latitude"], null));
            var rings = File.ReadLines(scratch[$"{line}/alerts.jsonl"]).Select(alert => JsonNode.Parse(alert)["data"]["outline"]["coordinates"][0].AsArray().Select(point => (X: (double)point[0], Y: (double)point[1])).ToList()).ToList();
            Assert.InRange(rings.Count, 1, 30);
            Assert.Contains(rings, ring => ring.Zip(ring.Skip(1), (a, b) => (b.X - a.X) * (north - a.Y) >= (b.Y - a.Y) * (east - a.X)).All(isLeft => isLeft));
            Assert.Equal("PNG"u8, File.ReadAllBytes(Assert.Single(Directory.GetFiles(scratch[$"{line}/quicklooks"], "*Z.png"))).AsSpan(1, 3));
        }
    }

    [Fact]
    public async Task A_stored_config_of_version_1_alerts_for_the_region_under_the_deck_alone()
    {
        await Tool.Run("simulate", "pass", "--out", scratch["in"], "--minutes", "3");
        await Tool.Run("run", scratch["in"], "--out", scratch["out"], "--no-quicklooks", "--config", Repository.At("tests/StreamRetrieval.Formats.Tests/Stored/config-1.json"));
        Assert.Equal("Loire", (string)JsonNode.Parse(Assert.Single(File.ReadLines(scratch["out/alerts.jsonl"])))["subject"]);
        Assert.False(Directory.Exists(scratch["out/quicklooks"]));
    }

    [UnixFact("prometheus-alertmanager")]
    public async Task Alertmanager_shows_an_alert_firing_and_after_our_restart_resolved()
    {
        var address = $"127.0.0.1:{FreePort()}";
        var routes = scratch.Write("routes.yml", "route: {receiver: nobody}\nreceivers: [{name: nobody}]\n");
        using var manager = new Tool("prometheus-alertmanager", [$"--config.file={routes}", $"--storage.path={scratch["state"]}", $"--web.listen-address={address}", "--cluster.listen-address="]);
        await Wait.Until(() => manager.Errors.Contains("Listening"), "Alertmanager");
        var config = scratch.Write("config.json", $$"""{"alertmanager": {"url": "http://{{address}}"} }""");
        foreach (var (cloud, minute, firing) in new[] { (Supercooled, 0, true), (SimulatedCloud.None, 5, false) })
        {
            using var server = (await Tool.Serve("--bootstrap", broker.Bootstrap, "--config", config)).Server;
            await Observe(cloud, minute);
            await Wait.Until(() => Tool.Get($"http://{address}/api/v2/alerts").Text.Contains("Supercooled cloud over Summit") == firing, $"firing to be {firing}");
            await server.Terminate();
        }

        Assert.Matches("""alertmanager_alerts_received_total\{status="resolved",version="v2"\} [1-9]""", Tool.Get($"http://{address}/metrics").Text);
    }

    [UnixFact]
    public async Task A_webhook_that_was_down_gets_every_alert_in_order_and_its_secrets_stay_out_of_the_log()
    {
        var root = $"http://127.0.0.1:{FreePort()}/";
        var config = scratch.Write("config.json", $$"""{"webhook": {"url": "{{root}}hush", "authorization": "Bearer hush"} }""");
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap, "--config", config);
        using var serving = server;
        await Observe(Supercooled, 0);
        await Observe(SimulatedCloud.None, 5);
        await Observe(Supercooled, 10);
        await Wait.Until(() => Tool.Get(address + "metrics").Text.Contains("messages_total 30\n") && server.Errors.Contains("webhook does not take alerts"), "the pipeline to go on without it");

        using var receiver = new HttpListener { Prefixes = { root } };
        receiver.Start();
        foreach (var kind in new[] { "raised", "cleared", "raised" })
        {
            var call = await receiver.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(1));
            Assert.Equal(($"streamretrieval.supercooled.{kind}", "Bearer hush"), ((string)JsonNode.Parse(call.Request.InputStream)["type"], call.Request.Headers["Authorization"]));
            call.Response.Close();
        }

        await server.Terminate();
        Assert.DoesNotContain("hush", server.Output + server.Errors);
    }

    [UnixFact("promtool")]
    public async Task Prometheus_alerts_on_a_silent_site()
    {
        using var promtool = new Tool("promtool", ["test", "rules", Repository.At("tests/interop/prometheus-rules.test.yml")]);
        await promtool.Exits(0);
        Assert.Contains("SUCCESS", promtool.Output);
    }

    [UnixFact("chromium", "node", "npm")]
    public async Task On_a_phone_the_map_fills_the_layer_changes_and_an_alert_shows_a_hostile_name_as_text()
    {
        const string Name = "<script>alert(1)</script>";
        using var demo = Tool.Start("demo", "--seconds", "45", "--site", Name, "--http", "127.0.0.1:0");
        using var browser = new Tool("node", [Repository.At("tests/interop/watch-page.mjs"), Programs.Find("chromium"), await demo.Says("live page at ")]);
        await browser.Exits(0);
        var seen = JsonNode.Parse(browser.Output);
        Assert.Equal("[]", seen["faults"].ToJsonString());
        Assert.Contains("supercooled", (string)seen["legends"][0]);
        Assert.Contains("K", (string)seen["legends"][1]);
        Assert.StartsWith($"Supercooled cloud over {Name}", (string)seen["alert"]);
        Assert.Contains(Name, (string)seen["sites"]);
        Assert.True((int)seen["overflow"] <= 0);
    }

    internal static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Publishes five minutes of spectra under one cloud.</summary>
    private async Task Observe(SimulatedCloud cloud, int fromMinute)
    {
        using var publisher = new Publisher(new(broker.Bootstrap), TimeSpan.FromMinutes(1), new(new(broker.Bootstrap), _ => { }));
        for (var step = 0; step < 10; step++)
        {
            var empty = new Spectrum(new("Summit", 45, 0, 0), SimulatedPass.Start.AddMinutes(fromMinute + step / 2.0), [], []) { Profile = SimulatedPass.Air };
            await await publisher.SendAsync(SimulatedSite.Observe(empty, cloud, new Random(step)).Spectrum, CancellationToken.None);
        }
    }
}
