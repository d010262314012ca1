using System.CommandLine;
using StreamRetrieval.Cli.Benchmarks;
using StreamRetrieval.Formats.Inputs;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Measures speed: of each stage, or of the whole path.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        var inputs = Inputs(ArgumentArity.ZeroOrMore);
        var seconds = new Option<double>("--seconds") { Description = "About how long each measurement takes.", HelpName = "N", DefaultValueFactory = _ => 5 }.Within(0.1, 3600);
        var whole = new Option<bool>("--whole") { Description = "Also time run on each INPUT, and serve on the last, as processes of their own." };
        return new Command("bench", "Measures each stage's speed, on your files or on a simulated pass and site.") { inputs, seconds, whole, Profile, CloudBase, SiteName, SensorName }
            .Does("full-disk/ scan/ --whole", async (parsed, reporter, stop) =>
            {
                var (paths, settings, duration) = (parsed.GetValue(inputs) ?? [], InputsOf(parsed, reporter), TimeSpan.FromSeconds(parsed.GetValue(seconds)));
                if (!parsed.GetValue(whole))
                {
                    StageBench.Run(paths.Length > 0 ? InputSurvey.Find(paths, settings, reporter) : StageBench.Simulated(), duration, stop);
                    return;
                }

                var last = InputSurvey.Find([paths is [.., var path] ? path : throw new UsageException("--whole needs files to run on")], settings, reporter);
                if (last.Count > 0)
                {
                    StageBench.Run(last, TimeSpan.FromSeconds(Math.Min(duration.TotalSeconds, 5)), stop);
                    var runRate = await RunBench.RunAsync(paths, stop);
                    await ServeBench.LatencyAsync(duration, inBursts: false, reporter, stop);
                    await ServeBench.LatencyAsync(duration, inBursts: true, reporter, stop);
                    await ServeBench.FlatOutAsync(last[0], runRate, duration, reporter, stop);
                }
            });
    }
}
