using System.Globalization;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>Times <c>run</c> to Arrow with no quicklooks, from process start to exit.</summary>
internal static class RunBench
{
    /// <summary>A short run is repeated for about this long, and its median counts.</summary>
    private static readonly TimeSpan Enough = TimeSpan.FromSeconds(6);

    /// <summary>Gives the best rate of all, in rows per CPU-second.</summary>
    /// <param name="sample">One message. A run on it is all start-up.</param>
    public static async Task<double> RunAsync(string[] paths, Observation sample, CancellationToken stop)
    {
        var (folder, best) = (Directory.CreateTempSubdirectory("stream-retrieval-"), 0.0);
        try
        {
            await File.WriteAllBytesAsync(Path.Combine(folder.FullName, "one.arrows"), InputMessage.Encode(sample).Body, stop);
            var startUp = (await MedianAsync(Path.Combine(folder.FullName, "one.arrows"), folder, onOneCore: false, stop)).Child.Wall;
            Console.WriteLine($"\nrun, on {Environment.ProcessorCount} cores; start-up takes {startUp.TotalSeconds:0.00} s");
            Console.WriteLine($"{"rows",12}{"seconds",9}{"MB",6}{"ns a row after start-up",25}{"times netCDF's reading",24}{"times one core",16}  input");
            foreach (var path in paths)
            {
                var (baseline, (all, rows), (one, _)) = (NetCdfLibrary.TimeToRead(path), await MedianAsync(path, folder, onOneCore: false, stop), await MedianAsync(path, folder, onOneCore: true, stop));
                var against = baseline is { } reading ? $"{all.Wall / reading:0.0} x {reading.TotalSeconds:0.00} s" : "no library";
                Console.WriteLine($"{rows,12:N0}{all.Wall.TotalSeconds,9:0.00}{all.PeakBytes / 1e6,6:0}{(all.Wall - startUp).TotalNanoseconds / rows,25:0}{against,24}{one.Wall / all.Wall,16:0.00}  {path}");
                best = Math.Max(best, rows / all.Cpu.TotalSeconds);
            }

            return best;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<(Child Child, long Rows)> MedianAsync(string path, DirectoryInfo folder, bool onOneCore, CancellationToken stop)
    {
        var (runs, products) = (new List<(Child Child, long Rows)>(), Path.Combine(folder.FullName, "products"));
        while (runs.Sum(run => run.Child.Wall.TotalSeconds) < Enough.TotalSeconds)
        {
            using var child = new Child(["run", path, "--out", products, "--no-quicklooks"], onOneCore);
            runs.Add((child, (await child.FinishAsync(stop)).Split('\n', StringSplitOptions.RemoveEmptyEntries).Max(line => long.Parse(line.Split(' ')[^2], NumberStyles.AllowThousands, CultureInfo.InvariantCulture))));
            Directory.Delete(products, recursive: true);
        }

        return runs.OrderBy(run => run.Child.Wall).ElementAt(runs.Count / 2);
    }
}
