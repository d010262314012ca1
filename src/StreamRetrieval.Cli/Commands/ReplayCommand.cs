using System.CommandLine;
using StreamRetrieval.Kafka;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Gives rejected input another try, as after an upgrade that knows its sensor.</summary>
internal static class ReplayCommand
{
    public static Command Create() => new Command("replay", "Publishes again what has been rejected since the last replay.") { Bootstrap, Config }
        .Does("--bootstrap localhost:9092", async (parsed, reporter, stop) => Console.WriteLine($"published {await Rejections.ReplayAsync(KafkaOf(parsed), reporter, stop):N0} messages again"));
}
