using System.Globalization;
using StreamRetrieval.Kafka;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>Times <c>run</c> to Arrow with no quicklooks, from process start to exit.</summary>
internal static class RunBench
{
    /// <summary>A run is made five times, or for this long, and its median counts.</summary>
    private static readonly TimeSpan Enough = TimeSpan.FromSeconds(10);

    /// <summary>That setting is for <c>serve</c>, and nobody gives it to <c>run</c>.</summary>
    private static readonly (string, string?) NoFloor = (IdleCollector.FloorVariable, null);

    /// <summary>Gives the best rate of all, in rows per CPU-second.</summary>
    public static async Task<double> RunAsync(string[] paths, CancellationToken stop)
    {
        // All on one thread, as the library silences its diagnostics only on the first that calls it.
        var (baselines, folder, runs) = (Array.ConvertAll(paths, NetCdfLibrary.TimeToRead), Directory.CreateTempSubdirectory("stream-retrieval-"), new List<(Child All, long Rows, Child One)>());
        try
        {
            foreach (var path in paths)
            {
                runs.Add(await MediansAsync(path, Path.Combine(folder.FullName, "products"), stop));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        // Start-up is where the line through the largest input and the smallest meets no rows at all.
        var (large, small) = (runs.MaxBy(run => run.Rows), runs.MinBy(run => run.Rows));
        var startUp = large.Rows > small.Rows ? small.All.Wall - (large.All.Wall - small.All.Wall) * small.Rows / (large.Rows - small.Rows) : TimeSpan.Zero;
        Console.WriteLine($"\nrun, on {Environment.ProcessorCount} cores{(startUp > TimeSpan.Zero ? $"; start-up takes {startUp.TotalSeconds:0.00} s" : "")}");
        Console.WriteLine($"{"rows",12}{"seconds",9}{"MB",6}{"ns a row after start-up",25}{"times netCDF's reading",24}{"times one core",16}  input");
        foreach (var (path, baseline, (all, rows, one)) in paths.Zip(baselines, runs))
        {
            var against = baseline is { } reading ? $"{all.Wall / reading:0.0} x {reading.TotalSeconds:0.00} s" : "no library";
            Console.WriteLine($"{rows,12:N0}{all.Wall.TotalSeconds,9:0.00}{all.PeakBytes / 1e6,6:0}{(all.Wall - startUp).TotalNanoseconds / rows,25:0}{against,24}{one.Wall / all.Wall,16:0.00}  {path}");
        }

        Console.WriteLine();
        return runs.Max(run => run.Rows / run.All.Cpu.TotalSeconds);
    }

    // All cores and one take turns, so that a machine whose speed drifts favours neither.
    private static async Task<(Child All, long Rows, Child One)> MediansAsync(string path, string products, CancellationToken stop)
    {
        string[] arguments = ["run", path, "--out", products, "--no-quicklooks"];
        var (all, one, rows) = (new List<Child>(), new List<Child>(), 0L);
        while (all.Count < 5 || all.Sum(run => run.Wall.TotalSeconds) < Enough.TotalSeconds)
        {
            all.Add(await TimeAsync(new(arguments, NoFloor)));
            one.Add(await TimeAsync(Child.OnOneCore(arguments, NoFloor)));
        }

        return (Median(all), rows, Median(one));

        static Child Median(List<Child> runs) => runs.OrderBy(run => run.Wall).ElementAt(runs.Count / 2);

        async Task<Child> TimeAsync(Child child)
        {
            using (child)
            {
                rows = (await child.FinishAsync(stop)).Split('\n', StringSplitOptions.RemoveEmptyEntries).Max(line => long.Parse(line.Split(' ')[^2], NumberStyles.AllowThousands, CultureInfo.InvariantCulture));
                Directory.Delete(products, recursive: true);
                return child;
            }
        }
    }
}
