using System.Globalization;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>Times <c>run</c> to Arrow with no quicklooks, from process start to exit.</summary>
internal static class RunBench
{
    /// <summary>A run is made three times, or for this long, and its median counts.</summary>
    private static readonly TimeSpan Enough = TimeSpan.FromSeconds(6);

    /// <summary>Gives the best rate of all, in rows per CPU-second.</summary>
    public static async Task<double> RunAsync(string[] paths, CancellationToken stop)
    {
        // All on one thread, as the library silences its diagnostics only on the first that calls it.
        var (baselines, folder, runs) = (Array.ConvertAll(paths, NetCdfLibrary.TimeToRead), Directory.CreateTempSubdirectory("stream-retrieval-"), new List<(Child All, long Rows, Child One)>());
        try
        {
            foreach (var path in paths)
            {
                var (all, rows) = await MedianAsync(path, folder, onOneCore: false, stop);
                runs.Add((all, rows, (await MedianAsync(path, folder, onOneCore: true, stop)).Child));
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

    private static async Task<(Child Child, long Rows)> MedianAsync(string path, DirectoryInfo folder, bool onOneCore, CancellationToken stop)
    {
        var (runs, products) = (new List<(Child Child, long Rows)>(), Path.Combine(folder.FullName, "products"));
        while (runs.Count < 3 || runs.Sum(run => run.Child.Wall.TotalSeconds) < Enough.TotalSeconds)
        {
            string[] arguments = ["run", path, "--out", products, "--no-quicklooks"];
            using var child = onOneCore ? Child.OnOneCore(arguments) : new(arguments);
            runs.Add((child, (await child.FinishAsync(stop)).Split('\n', StringSplitOptions.RemoveEmptyEntries).Max(line => long.Parse(line.Split(' ')[^2], NumberStyles.AllowThousands, CultureInfo.InvariantCulture))));
            Directory.Delete(products, recursive: true);
        }

        return runs.OrderBy(run => run.Child.Wall).ElementAt(runs.Count / 2);
    }
}
