using System.Diagnostics;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;
using StreamRetrieval.Retrievals.TwoChannel;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>Times each stage by itself on one thread, in CPU time, garbage collection included.</summary>
internal static class StageBench
{
    /// <summary>NOAA's ACHA (Fortran, -O3 -march=native) on one core of the machine that the docs name. It is not measured here.</summary>
    private const double AchaPixelsPerSecond = 0.24e6;

    private const int MostSources = 4, MostMessages = 1200, MostPixels = 300_000;

    private const string ClosureStep = "mitchell2006";

    public static void Run(List<Source> sources, TimeSpan duration, CancellationToken stop)
    {
        Console.WriteLine($"vector width: {VectorWidth.Bits} bits, {VectorWidth.Bits / 32} lanes");
        foreach (var source in sources.Take(MostSources))
        {
            var count = 0L;
            List<ReadOnlyMemory<byte>> bodies = [.. source.Observations.Take(MostMessages)
                .TakeWhile(observation => (count += observation.Count) <= MostPixels).Select(observation => InputMessage.Encode(observation).Body)];
            if (bodies.Count > 0)
            {
                Console.WriteLine($"\n{source.Name}");
                Measure(bodies, duration, stop);
            }
        }
    }

    public static List<Source> Simulated() =>
    [
        new("a simulated ABI scan, by day", 0, new SimulatedPass(SensorCatalog.Get("abi-g16"), seed: 1, minutes: 3).Strips().Select(strip => (Observation)strip.Block)),
        new("a simulated MHS pass of 15 minutes", 0, new SimulatedSounder(SensorCatalog.Get(SimulatedSounder.DefaultSensor), seed: 1, minutes: 15).Strips().Select(strip => (Observation)strip.Block)),
        new("a simulated AERI site", 0, new SimulatedSite(seed: 1, minutes: 180).Records().Select(record => (Observation)record.Spectrum)),
    ];

    private static void Measure(List<ReadOnlyMemory<byte>> bodies, TimeSpan duration, CancellationToken stop)
    {
        var first = InputMessage.Decode(bodies[0]);
        var isImage = first is ScanBlock { Sensor.IsSounder: false };
        var steps = Steps(isImage);

        // The first round compiles the code, and is not counted. The median of the rest ignores a busy neighbour.
        // Each has a pipeline of its own, so a sounder builds its tables anew every time.
        var (pixels, cloudy) = Round(bodies, steps, new TimeSpan[steps.Count]);
        var rounds = new List<TimeSpan[]>();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < duration;)
        {
            stop.ThrowIfCancellationRequested();
            rounds.Add(new TimeSpan[steps.Count]);
            Round(bodies, Steps(isImage), rounds[^1]);
        }

        TimeSpan[] spent = [.. steps.Select((_, step) => rounds.Select(round => round[step]).Order().ElementAt(rounds.Count / 2))];
        var (what, unit, scale) = isImage ? ("pixels", "million pixels", 1e6) : first is ScanBlock ? ("views", "thousand views", 1e3) : ("spectra", "thousand spectra", 1e3);
        Console.WriteLine($"{pixels:N0} {what}, {(double)cloudy / pixels:0%} cloudy, median of {rounds.Count} rounds\n{"stage",-14}{unit + " per CPU-second",32}");
        foreach (var (name, time) in steps.Select(step => step.Name).Zip(spent).Append(("all stages", spent.Aggregate((a, b) => a + b))))
        {
            Console.WriteLine($"{name,-14}{pixels / time.TotalSeconds / scale,32:0.00}");
        }

        if (!isImage)
        {
            return;
        }

        // Clear pixels take time too, and all of it is charged to the cloudy ones.
        Console.WriteLine($"\n{"retrieval",-22}{"million cloudy pixels per CPU-second",38}{"times ACHA's 0.24",20}");
        foreach (var (label, name) in new[] { ("two-channel closure", ClosureStep), ("best estimate", "retrieve") })
        {
            var rate = cloudy / spent[steps.FindIndex(step => step.Name == name)].TotalSeconds;
            Console.WriteLine($"{label,-22}{rate / 1e6,38:0.00}{rate / AchaPixelsPerSecond,20:0.0}");
        }
    }

    private static List<(string Name, Action<Work> Step)> Steps(bool isImage)
    {
        List<(string Name, Action<Work> Step)> steps = [.. new CloudPipeline(new([], 1), new PipelineMetrics(), _ => { }).Steps
            .Where(stage => isImage || stage.Name is not ("clear_sky" or "phase"))];
        steps.InsertRange(steps.FindIndex(step => step.Name == "retrieve"), isImage ? [(ClosureStep, Published)] : []);
        var spares = new SpareBodies();
        return [.. steps, ("serialize", work => work.Products.ForEach(product => product.Body(spares)))];
    }

    private static void Published(Work work)
    {
        if (work.Patched is { } patched)
        {
            ImagerRetrieval.Widest.Close(patched, Closure.WindowAndPartner);
        }
    }

    private static (long Pixels, long Cloudy) Round(List<ReadOnlyMemory<byte>> bodies, List<(string Name, Action<Work> Step)> steps, TimeSpan[] spent)
    {
        // Spectra are so quick that the clock is read once for a group of them.
        var (scenes, pixels, cloudy) = (new OpenScenes(), 0L, 0L);
        foreach (var group in bodies.Select((body, offset) => new Work(() => InputMessage.Decode(body), scenes, offset)).Chunk(bodies[0].Length > 100_000 ? 1 : 50))
        {
            for (var step = 0; step < steps.Count; step++)
            {
                var before = Environment.CpuUsage.TotalTime;
                Array.ForEach(group, steps[step].Step);
                spent[step] += Environment.CpuUsage.TotalTime - before;
            }

            // The stages pass a rejected input by, which would look like speed.
            if (Array.Find(group, work => work.Rejection is not null) is { } rejected)
            {
                throw new InvalidDataException($"{rejected.Observation?.Id ?? "a message"} cannot be timed: {rejected.Rejection}");
            }

            foreach (var ice in group.Select(work => work.Sounder?.Best.Retrieval ?? []))
            {
                (pixels, cloudy) = (pixels + ice.Length, cloudy + ice.Count(retrieval => retrieval > 0));
            }

            foreach (var phases in group.Select(work => work.Imager?.Best.Phase ?? (work.Ground is { } ground ? [ground.Phase] : [])))
            {
                (pixels, cloudy) = (pixels + phases.Length, cloudy + phases.Count(phase => phase > Phase.Clear));
            }
        }

        return (pixels, cloudy);
    }
}
