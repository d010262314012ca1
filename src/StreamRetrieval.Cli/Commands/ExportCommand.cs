using System.CommandLine;
using System.Diagnostics;
using StreamRetrieval.Kafka;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The product topics as the files that <c>run</c> writes.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var follow = new Option<bool>("--follow") { Description = "Keep going until SIGTERM, then close the files." };
        return new Command("export", "Writes the product topics to files, from their start, without repeats.") { Bootstrap, Out, Format, NoQuicklooks, follow, Config }
            .Does("--bootstrap localhost:9092 --out products", async (parsed, reporter, stop) =>
            {
                var (clock, messages) = (Stopwatch.StartNew(), 0L);
                using var reader = new ProductReader(KafkaOf(parsed), reporter);
                using var output = OutputOf(parsed, reporter);
                await reader.OpenAsync(stop);
                reporter.Log(parsed.GetValue(follow) ? "following the product topics" : "reading the product topics");
                foreach (var product in reader.Read(parsed.GetValue(follow), stop))
                {
                    output.Write(product);
                    reporter.Progress(product.Key, ++messages, null);
                }

                output.Finish(clock);
            });
    }
}
