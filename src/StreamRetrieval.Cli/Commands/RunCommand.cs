using System.CommandLine;
using System.Diagnostics;
using System.Threading.Channels;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Files in, product files out, through the same stages as <c>serve</c> and with no broker.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var inputs = Inputs(ArgumentArity.OneOrMore);
        return new Command("run", "Turns instrument files into product files.") { inputs, Out, Format, NoQuicklooks, Profile, CloudBase, SiteName, SensorName, Methods, Threads, Config }
            .Does("scans/ --out products --format csv", async (parsed, reporter, stop) =>
            {
                WarmUp.StartBeside();
                var (clock, pipeline) = (Stopwatch.StartNew(), new CloudPipeline(PipelineOf(parsed), new PipelineMetrics(), reporter.Note));
                var sources = InputSurvey.Find(parsed.GetRequiredValue(inputs), InputsOf(parsed, reporter), reporter);
                using var output = OutputOf(parsed, reporter);
                await RunAsync(sources, pipeline, output, reporter, stop);
                output.Finish(clock);
            });
    }

    private static async Task RunAsync(List<Source> sources, CloudPipeline pipeline, Output output, Reporter reporter, CancellationToken stop)
    {
        using var abort = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var inbox = Channel.CreateBounded<Work>(4);
        var reading = Task.Run(() => ReadAsync(sources, inbox.Writer, abort.Token), abort.Token);
        var (done, total) = (0L, sources.Sum(source => source.Size));
        try
        {
            await foreach (var work in pipeline.Run(inbox.Reader.ReadAllAsync(abort.Token), abort.Token))
            {
                if (work.Rejection is { } reason)
                {
                    reporter.Failed(work.Observation!.Id, reason);
                }

                work.Products.ForEach(output.Write);
                reporter.Progress(work.Observation!.Scene, done += work.Observation.Count, total);
                work.Release();
            }

            await reading;
        }
        finally
        {
            await abort.CancelAsync();
        }
    }

    private static async Task ReadAsync(List<Source> sources, ChannelWriter<Work> inbox, CancellationToken abort)
    {
        try
        {
            var (scenes, offset, ends) = (new OpenScenes(), 0L, new SortedDictionary<string, Observation>(StringComparer.Ordinal));
            foreach (var observation in sources.SelectMany(source => source.Observations))
            {
                await inbox.WriteAsync(new Work(() => observation, scenes, offset++), abort);
                ends[observation.Key] = observation.EndMark();
            }

            // A recording may stop in mid-scene. A mark for a scene that has ended does nothing.
            foreach (var mark in ends.Values)
            {
                await inbox.WriteAsync(new Work(() => mark, scenes, offset++), abort);
            }
        }
        finally
        {
            inbox.Complete();
        }
    }
}
