using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Sends a simulated block through stages of its own, so that the first real one does not wait for the compiler.</summary>
internal static class WarmUp
{
    public static async Task RunAsync(PipelineSettings settings)
    {
        var (_, body) = InputMessage.Encode(new SimulatedPass(SensorCatalog.Get(SimulatedPass.DefaultSensor), seed: 0, minutes: 1).Strips().First().Block);
        var pipeline = new CloudPipeline(settings, new PipelineMetrics(), _ => { });
        await foreach (var work in pipeline.Run(new[] { new Work(() => InputMessage.Decode(body), new OpenScenes(), 0) }.ToAsyncEnumerable(), CancellationToken.None))
        {
            work.Products.ForEach(product => product.Body());
        }
    }
}
