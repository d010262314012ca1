using System.CommandLine;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Simulation;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Synthetic observations, with the clouds that they were made from.</summary>
internal static class SimulateCommand
{
    public static Command Create()
    {
        var what = new Argument<string>("WHAT") { Description = "What to simulate." }.AcceptOnlyFromAmong("pass");
        var seed = new Option<int>("--seed") { Description = "The same seed gives the same weather.", DefaultValueFactory = _ => 1 };
        var minutes = new Option<double>("--minutes") { Description = "How long it lasts.", DefaultValueFactory = _ => 2 }.Within(0.05, 1440);
        return new Command("simulate", "Writes a synthetic pass that run and ingest read, with its truth.csv.") { what, Out, seed, SensorName, minutes }
            .Does("pass --out simulated --sensor modis-aqua", (parsed, reporter, stop) =>
            {
                var sensor = SensorOf(parsed, reporter) ?? SensorCatalog.Get(SimulatedPass.DefaultSensor);
                var pass = new SimulatedPass(sensor, parsed.GetValue(seed), parsed.GetValue(minutes));
                var folder = Directory.CreateDirectory(parsed.GetRequiredValue(Out)).ToString();
                using WholeFile recording = new(Path.Combine(folder, "pass.arrows")), truth = new(Path.Combine(folder, "truth.csv"));
                var (csv, pixels) = ((CsvWriter?)null, 0L);
                foreach (var strip in pass.Strips())
                {
                    stop.ThrowIfCancellationRequested();
                    Recording.Write(recording.Stream, strip.Block);
                    var batch = TruthBatch.From(strip);
                    (csv ??= new CsvWriter(truth.Stream, batch.Schema)).Write(batch);
                    reporter.Progress(strip.Block.Scene, pixels += strip.Block.Count, pass.Pixels);
                }

                recording.Complete();
                truth.Complete();
                reporter.EndProgress();
                Console.WriteLine($"{recording.Path} and {truth.Path}: {pixels:N0} pixels of {sensor.Name}");
                return Task.CompletedTask;
            });
    }
}
