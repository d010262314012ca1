using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Kafka;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>Times <c>serve</c> through the embedded broker. The broker, the feed and the reader share the machine with it.</summary>
internal sealed class ServeBench : IDisposable
{
    /// <summary>VIIRS makes 16 lines of 3200 pixels in this time, which is seven blocks.</summary>
    private static readonly TimeSpan ScanTime = TimeSpan.FromSeconds(1.786);
    private const int BlocksPerScan = 7, Keys = 4, MostBlocks = 32;

    /// <summary>The messages that are kept waiting: more than the stages hold, and nearly all that the embedded broker keeps besides.</summary>
    private const int Backlog = 32;

    private readonly EmbeddedBroker broker = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Child server;
    private readonly Publisher publisher;

    private ServeBench(IInputReport report)
    {
        // A real broker answers a waiting fetch when a message comes. The embedded one sits out the whole wait, so that is made short.
        // It also keeps less than one scan's products, and a reader that misses one must not sit out a back-off before the rest.
        Settings = new(broker.Bootstrap) { Client = new Dictionary<string, string> { ["fetch.wait.max.ms"] = "2", ["fetch.error.backoff.ms"] = "2" } };
        (server, publisher) = (new(["serve", "--bootstrap", broker.Bootstrap, "--http", "127.0.0.1:0"], ("STREAMRETRIEVAL_KAFKA_FETCH_WAIT_MAX_MS", "2")), new(Settings, Settings.Patience, new(Settings, report.Note)));
    }

    private KafkaSettings Settings { get; }

    /// <summary>From each message's publication until a reader has all of its product, for a sunlit VIIRS pass at its real pace, and a site.</summary>
    /// <param name="inBursts">Whether a scan's blocks come all at once, or spread evenly over its time.</param>
    public static async Task LatencyAsync(TimeSpan duration, bool inBursts, IInputReport report, CancellationToken stop)
    {
        var scans = (int)Math.Ceiling(duration / ScanTime);
        var swath = new SimulatedPass(SensorCatalog.Get("viirs-npp"), seed: 1, minutes: 3) { Shape = SwathShape.Viirs }.Strips().Select(strip => Strip.Split(strip.Block).ToList()).ToList();
        var spectra = new SimulatedSite(seed: 1, minutes: scans + 1).Records().Select(record => record.Spectrum).ToList();
        using var bench = new ServeBench(report);
        using var reader = new TopicReader(bench.Settings, report);
        using var done = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await Task.WhenAll(bench.StartAsync(stop), reader.OpenAsync([Topics.Imager, Topics.Ground], stop));
        var sent = new ConcurrentDictionary<string, long>();
        var reading = Task.Factory.StartNew(() => reader.Read(follow: true, done.Token).Select(result => (Input: InputOf(result.Header(Headers.Id)!), At: Stopwatch.GetTimestamp()))
            .Where(part => sent.ContainsKey(part.Input)).GroupBy(part => part.Input).Select(parts => Stopwatch.GetElapsedTime(sent[parts.Key], parts.Last().At).TotalMilliseconds)
            .Order().ToList(), TaskCreationOptions.LongRunning);
        var garbage = new IdleCollector();
        using var pace = new PeriodicTimer(inBursts ? ScanTime : ScanTime / (BlocksPerScan + 1));
        for (var scan = 0; scan <= scans; scan++)
        {
            var across = swath[scan % swath.Count].Select(block => block with { Place = block.Place with { FirstLine = scan * Strip.Lines, EndsScene = false } });
            foreach (var (index, observation) in across.Append<Observation>(spectra[scan]).Index())
            {
                await (index == 0 || !inBursts ? pace.WaitForNextTickAsync(stop) : default);

                // The first scan only opens the connections, and compiles the feed and the reader.
                if (scan > 0)
                {
                    sent[InputOf(observation.Id)] = Stopwatch.GetTimestamp();
                }

                await bench.publisher.SendAsync(observation, stop);
            }

            // A pause of this process, which holds the feed and the reader, would count against the server.
            await Task.Delay(ScanTime / (2 * (BlocksPerScan + 1)), stop);
            garbage.Collect();
        }

        await Task.Delay(ScanTime, stop);
        await done.CancelAsync();
        var times = await reading;
        Console.WriteLine($"serve at VIIRS's pace, {(inBursts ? "a scan at once" : "block by block")}: {times.Count} of {sent.Count} messages; median {Percentile(50):0} ms, 95th percentile {Percentile(95):0} ms, 99th {Percentile(99):0} ms");

        double Percentile(int percent) => times[(percent * times.Count + 99) / 100 - 1];
    }

    /// <summary>Offers a scene's blocks over and over, under a key for each partition, so that some always wait.</summary>
    /// <param name="runRate">What <c>run</c> makes in a CPU-second.</param>
    public static async Task FlatOutAsync(Source source, double runRate, TimeSpan duration, IInputReport report, CancellationToken stop)
    {
        const int Samples = 5;
        List<ScanBlock> blocks = [.. source.Observations.OfType<ScanBlock>().Take(MostBlocks)];
        using var bench = new ServeBench(report);
        await bench.StartAsync(stop);
        var (before, clock, memory) = (await bench.MetricsAsync(stop), Stopwatch.StartNew(), new List<double>());
        var after = before;
        for (var message = 0; memory.Count < Samples && blocks.Count > 0; await Task.Delay(40, stop), after = await bench.MetricsAsync(stop))
        {
            for (; message < Gain("streamretrieval_messages_total") + Gain("streamretrieval_lost_messages_total") + Backlog; message++)
            {
                var (key, block) = ($"key-{message % Keys}", blocks[message / Keys % blocks.Count]);
                var again = block with { Place = block.Place with { Key = key, Scene = $"{key}-{message / Keys / blocks.Count}" } };
                await bench.publisher.SendAsync(again, stop, new(bench.Settings.Topic(Topics.Scanlines), message % Keys));
            }

            memory.AddRange(clock.Elapsed > duration * (memory.Count + 1) / Samples ? [after["process_resident_memory_bytes"]] : []);
        }

        var rate = Gain("streamretrieval_pixels_total") / Gain("process_cpu_seconds_total");
        Console.WriteLine($"serve flat out: {rate / 1e6:0.00} million pixels per CPU-second, {rate / runRate:0.00} of run's, on {Gain("process_cpu_seconds_total") / clock.Elapsed.TotalSeconds:0.0} cores");
        Console.WriteLine($"its memory over {duration.TotalSeconds:0} s, in MB: {string.Join(", ", memory.Select(bytes => $"{bytes / 1e6:0}"))}");

        double Gain(string metric) => after[metric] - before[metric];
    }

    public void Dispose() => Array.ForEach<IDisposable>([server, publisher, http, broker], part => part.Dispose());

    // A block's product may come in parts, each named for its first line and column.
    private static string InputOf(string id) => id.Split('/') is [var scene, var line, var column]
        ? $"{scene}/{int.Parse(line, CultureInfo.InvariantCulture) / Strip.Lines}/{int.Parse(column, CultureInfo.InvariantCulture) / Strip.MostColumns}" : id;

    private async Task StartAsync(CancellationToken stop)
    {
        http.BaseAddress = new(await server.SaysAsync("serving at ", stop));
        while ((await MetricsAsync(stop))["streamretrieval_ready"] == 0)
        {
            await Task.Delay(200, stop);
        }
    }

    private async Task<Dictionary<string, double>> MetricsAsync(CancellationToken stop) => (await http.GetStringAsync("metrics", stop)).Split('\n')
        .Select(line => line.Split(' ')).Where(parts => parts.Length == 2).ToDictionary(parts => parts[0], parts => double.Parse(parts[1], CultureInfo.InvariantCulture));
}
