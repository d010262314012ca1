using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StreamRetrieval.Kafka;

namespace StreamRetrieval.EndToEnd.Tests;

public sealed partial class OperatorTests : IDisposable
{
    private const string Table = "time,latitude,longitude,view_zenith,bt_14\n2023-04-13T06:30:00Z,10,-30,10,210\n";

    private readonly Scratch scratch = new();
    private readonly EmbeddedBroker broker = new();

    public void Dispose()
    {
        scratch.Dispose();
        broker.Dispose();
    }

    [UnixFact("prometheus", "promtool", "amtool")]
    public async Task Prometheus_scrapes_serve_and_knows_every_metric_of_the_rules_and_the_dashboard()
    {
        Programs.Run("promtool", "check", "config", Repository.At("infra/prometheus.yml"));
        Programs.Run("amtool", "check-config", Repository.At("infra/alertmanager.yml"));
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap);
        using var serving = server;
        await Tool.Run("simulate", "site", "--minutes", "1", "--out", scratch["site"]);
        await Tool.Run("ingest", scratch["site/site.arrows"], "--bootstrap", broker.Bootstrap);
        var api = $"127.0.0.1:{AlertTests.FreePort()}";
        var config = scratch.Write("prometheus.yml", $"scrape_configs: [{{job_name: stream-retrieval, scrape_interval: 1s, static_configs: [{{targets: ['{new Uri(address).Authority}']}}]}}]");
        using var prometheus = new Tool("prometheus", [$"--config.file={config}", $"--storage.tsdb.path={scratch["series"]}", $"--web.listen-address={api}"]);
        await Wait.Until(() => prometheus.Errors.Contains("ready to receive") && Query("streamretrieval_spectra_total == 4 and on() streamretrieval_consumer_lag_messages").Count > 0, "a scrape");

        // A counter with labels has no series until it first counts, but its name is declared.
        var (dashboard, declared) = (File.ReadAllText(Repository.At("infra/grafana/dashboard.json")), Tool.Get(address + "metrics").Text);
        var names = MetricName().Matches(dashboard + File.ReadAllText(Repository.At("infra/prometheus-rules.yml"))).Select(match => match.Value).Distinct().ToList();
        Assert.InRange(names.Count, 12, 30);
        Assert.All(names, name => Assert.True(Query(name).Count > 0 || declared.Contains($"# TYPE {name} counter"), name));
        Assert.All(JsonNode.Parse(dashboard)["panels"].AsArray().SelectMany(panel => panel["targets"].AsArray()), target => Assert.NotNull(Query((string)target["expr"])));

        JsonArray Query(string expression) => JsonNode.Parse(Tool.Get($"http://{api}/api/v1/query?query={Uri.EscapeDataString(expression)}").Text)["data"]?["result"].AsArray();
    }

    [UnixFact]
    public async Task The_web_server_changes_nothing_and_every_answer_has_a_strict_policy()
    {
        var (server, address) = await Tool.Serve("--bootstrap", broker.Bootstrap);
        using var serving = server;
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        foreach (var route in new[] { "", "metrics", "healthz" })
        {
            Assert.StartsWith("default-src 'self'", Assert.Single((await http.GetAsync(address + route)).Headers.GetValues("Content-Security-Policy")));
            Assert.Equal(HttpStatusCode.MethodNotAllowed, (await http.PostAsync(address + route, null)).StatusCode);
        }
    }

    [Theory]
    [InlineData("\"security.protocol\": \"sasl_ssl\", \"sasl.mechanism\": \"PLAIN\", \"sasl.username\": \"station\", \"sasl.password\": \"hunter2\", \"debug\": \"all\"", 1, "sasl_ssl://")]
    [InlineData("\"security.protocol\": \"ssl\", \"ssl.key.pem\": \"hunter2\"", 2, "ssl.key.pem")]
    public async Task Tls_and_Sasl_settings_reach_the_client_which_gives_up_clearly_and_prints_no_secret(string settings, int code, string expected)
    {
        var config = scratch.Write("config.json", $"{{ \"kafka\": {{ {settings} }} }}");
        using var ingest = Tool.Start("ingest", scratch.Write("pixels.csv", Table), "--sensor", "abi-g16", "--bootstrap", broker.Bootstrap, "--config", config, "--log-format", "json");
        await ingest.Exits(code);
        Assert.Contains(expected, ingest.Errors);
        Assert.DoesNotContain("hunter2", ingest.Errors + ingest.Output);
        Assert.Equal("error", (string)Array.ConvertAll(ingest.Errors.Split('\n'), line => JsonNode.Parse(line))[^1]["level"]);
    }

    [UnixTheory("/dev/full")]
    [InlineData("arrow", "imager.arrow")]
    [InlineData("csv", "imager.csv")]
    [InlineData("netcdf", "imager.nc")]
    public async Task A_full_disk_is_one_clear_error_and_leaves_no_file_that_looks_whole(string format, string name)
    {
        File.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(scratch["out"]).FullName, name + ".partial"), "/dev/full");
        using var run = Tool.Start("run", scratch.Write("pixels.csv", Table), "--sensor", "abi-g16", "--out", scratch["out"], "--format", format, "--no-quicklooks");
        await run.Exits(1);
        Assert.Matches($"^error: No space left on device.*{name}[^\n]*$", run.Errors);
        Assert.All(Directory.GetFiles(scratch["out"]), file => Assert.EndsWith(".partial", file));
    }

    [GeneratedRegex(@"\b(streamretrieval|process)_\w+")]
    private static partial Regex MetricName();
}
