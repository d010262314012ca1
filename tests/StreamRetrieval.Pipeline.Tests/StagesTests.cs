namespace StreamRetrieval.Pipeline.Tests;

public class StagesTests
{
    private static Stages<int> From(IEnumerable<int> items) => new(items.ToAsyncEnumerable(), 4, new PipelineMetrics(), CancellationToken.None);

    [Fact]
    public async Task Items_keep_their_order_when_a_later_one_finishes_first()
    {
        using var secondDone = new ManualResetEventSlim();
        var seen = new List<int>();
        var chain = From(Enumerable.Range(0, 100)).Parallel([("work", item =>
        {
            Assert.True(item != 0 || secondDone.Wait(TimeSpan.FromMinutes(1)));
            if (item == 1)
            {
                secondDone.Set();
            }
        })]).InOrder("state", seen.Add);
        Assert.Equal(Enumerable.Range(0, 100), await chain.Output.ToListAsync());
        Assert.Equal(Enumerable.Range(0, 100), seen);
    }

    [Fact]
    public async Task A_slow_reader_holds_the_source_back()
    {
        var taken = 0;
        var chain = From(Enumerable.Range(0, 200).Select(item => Interlocked.Increment(ref taken))).Parallel([("one", _ => { })]).Parallel([("two", _ => { })]);
        await foreach (var item in chain.Output)
        {
            await Task.Delay(1);
            Assert.InRange(Volatile.Read(ref taken) - item, 0, 2 * (4 + 1));
        }
    }

    [Fact]
    public async Task A_failure_reaches_the_reader_after_the_items_before_it()
    {
        var read = new List<int>();
        var chain = From(Enumerable.Range(0, 50)).Parallel([("work", item => ArgumentOutOfRangeException.ThrowIfEqual(item, 20))]).InOrder("state", _ => { });
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(async () =>
        {
            await foreach (var item in chain.Output)
            {
                read.Add(item);
            }
        });
        Assert.Equal(Enumerable.Range(0, 20), read);
    }
}
