using System.Diagnostics;
using System.Threading.Channels;

namespace StreamRetrieval.Pipeline;

/// <summary>A chain of steps with a bounded channel after each. Items leave in the order in which they came, however many cores work on them.</summary>
/// <remarks>A channel holds tasks, not results: the next stage awaits them in turn, and that is all the ordering there is.</remarks>
internal sealed class Stages<TItem>
{
    private readonly IAsyncEnumerable<TItem> items;
    private readonly PipelineMetrics metrics;
    private readonly int width;
    private readonly CancellationToken abort;

    /// <param name="width">How many items a parallel stage works on at once.</param>
    public Stages(IAsyncEnumerable<TItem> items, int width, PipelineMetrics metrics, CancellationToken abort)
        => (this.items, this.width, this.metrics, this.abort) = (items, width, metrics, abort);

    /// <summary>Ends when the input does, or with the first exception of any step.</summary>
    public IAsyncEnumerable<TItem> Output => items;

    /// <summary>Adds steps that have no state. One thread takes an item through them all, so that it stays in that core's cache.</summary>
    public Stages<TItem> Parallel(params (string Name, Action<TItem> Step)[] steps) => Then(steps, width, work => Task.Run(work, abort));

    /// <summary>Adds a step that sees one item at a time, in order, and so may keep state.</summary>
    public Stages<TItem> InOrder(string name, Action<TItem> step) => Then([(name, step)], 1, work => Task.FromResult(work()));

    private Stages<TItem> Then((string Name, Action<TItem> Step)[] steps, int capacity, Func<Func<TItem>, Task<TItem>> start)
    {
        var channel = Channel.CreateBounded<Task<TItem>>(new BoundedChannelOptions(capacity) { SingleWriter = true, SingleReader = true });
        var timed = Array.ConvertAll(steps, stage => (stage.Step, Seconds: metrics.Stage(stage.Name, () => channel.Reader.Count)));
        _ = Task.Run(async () =>
        {
            try
            {
                await foreach (var item in items.WithCancellation(abort))
                {
                    await channel.Writer.WaitToWriteAsync(abort);
                    channel.Writer.TryWrite(start(() =>
                    {
                        foreach (var (step, seconds) in timed)
                        {
                            var started = Stopwatch.GetTimestamp();
                            step(item);
                            seconds.Observe(Stopwatch.GetElapsedTime(started).TotalSeconds);
                        }

                        return item;
                    }));
                }

                channel.Writer.Complete();
            }
            catch (Exception error)
            {
                channel.Writer.Complete(error);
            }
        });
        return new(Results(channel.Reader), width, metrics, abort);
    }

    private async IAsyncEnumerable<TItem> Results(ChannelReader<Task<TItem>> pending)
    {
        await foreach (var task in pending.ReadAllAsync(abort))
        {
            yield return await task;
        }
    }
}
