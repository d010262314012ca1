using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Sends simulated input through stages of its own, so that the first real message does not wait for the compiler.</summary>
internal static class WarmUp
{
    public static async Task RunAsync(PipelineSettings settings)
    {
        Observation[] samples =
        [
            new SimulatedPass(SensorCatalog.Get(SimulatedPass.DefaultSensor), seed: 0, minutes: 1).Strips().First().Block,
            new SimulatedSounder(SensorCatalog.Get(SimulatedSounder.DefaultSensor), seed: 0, minutes: 1).Strips().First().Block,
            new SimulatedSite(seed: 0, minutes: 1).Records().First().Spectrum,
        ];
        var input = samples.Select(sample => new Work(() => InputMessage.Decode(InputMessage.Encode(sample).Body), new OpenScenes(), 0));
        await foreach (var work in new CloudPipeline(settings, new PipelineMetrics(), _ => { }).Run(input.ToAsyncEnumerable(), CancellationToken.None))
        {
            work.Products.ForEach(product => product.Body());
        }
    }
}
