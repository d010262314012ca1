using System.CommandLine;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Simulation;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Synthetic observations, with the clouds that they were made from.</summary>
internal static class SimulateCommand
{
    public static Command Create()
    {
        var what = new Argument<string>("WHAT") { Description = "A satellite's pass, or an AERI site." }.AcceptOnlyFromAmong("pass", "site");
        var seed = new Option<int>("--seed") { Description = "The same seed gives the same weather.", DefaultValueFactory = _ => 1 };
        var minutes = new Option<double?>("--minutes") { Description = "How long it measures. By default 2 for a pass, and 180 for a site." };
        return new Command("simulate", "Writes a synthetic pass or site that run and ingest read, with its truth.csv.") { what, Out, seed, SensorName, minutes }
            .Does("pass --out simulated --sensor modis-aqua", (parsed, reporter, stop) =>
            {
                var (name, isPass) = (parsed.GetRequiredValue(what), parsed.GetValue(what) == "pass");
                var length = (parsed.GetValue(minutes) ?? (isPass ? 2 : 180)) is > 0 and <= 1440 and var given ? given : throw new UsageException("--minutes must be above 0, and at most 1440");
                var pieces = (isPass ? SensorOf(parsed, reporter) ?? SensorCatalog.Get(SimulatedPass.DefaultSensor) : null) switch
                {
                    null => new SimulatedSite(parsed.GetValue(seed), length).Records().Select(record => ((Observation)record.Spectrum, TruthBatch.From(record.Spectrum, record.Cloud))),
                    { IsSounder: true } sounder => new SimulatedSounder(sounder, parsed.GetValue(seed), length).Strips().Select(strip => ((Observation)strip.Block, TruthBatch.From(strip.Block.Place, strip.Ice))),
                    var imager => new SimulatedPass(imager, parsed.GetValue(seed), length).Strips().Select(strip => ((Observation)strip.Block, TruthBatch.From(strip))),
                };
                var folder = Directory.CreateDirectory(parsed.GetRequiredValue(Out)).ToString();
                using WholeFile recording = new(Path.Combine(folder, name + ".arrows")), truth = new(Path.Combine(folder, "truth.csv"));
                var (csv, count) = ((CsvWriter?)null, 0L);
                foreach (var (observation, clouds) in pieces)
                {
                    stop.ThrowIfCancellationRequested();
                    Recording.Write(recording.Stream, observation);
                    (csv ??= new CsvWriter(truth.Stream, clouds.Schema)).Write(clouds);
                    reporter.Progress(observation.Scene, count += observation.Count, null);
                }

                recording.Complete();
                truth.Complete();
                reporter.EndProgress();
                Console.WriteLine($"{recording.Path} and {truth.Path}: {count:N0} {(isPass ? "pixels" : "spectra")}");
                return Task.CompletedTask;
            });
    }
}
