using System.Text;
using Confluent.Kafka;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using Headers = StreamRetrieval.Formats.Messages.Headers;

namespace StreamRetrieval.Kafka;

/// <summary>The way into <c>cloud.rejected</c>, and out of it again.</summary>
internal static class Rejections
{
    private const int LongestReason = 1000;

    /// <summary>Key and body stay as they were, unless the topic will not take so much. That must not stop the stream, and the origin still finds the body.</summary>
    public static async Task SendAsync(Publisher publisher, ConsumeResult<byte[]?, byte[]?> input, string reason, CancellationToken abort)
    {
        try
        {
            await await publisher.SendAsync(Topics.Rejected, Message(input, reason, isWhole: true), abort);
        }
        catch (KafkaException error) when (error.Error.Code is ErrorCode.MsgSizeTooLarge or ErrorCode.RecordListTooLarge)
        {
            await await publisher.SendAsync(Topics.Rejected, Message(input, "too large to be kept here; " + reason, isWhole: false), abort);
        }
    }

    /// <summary>Publishes again what has been rejected since the last replay, and says how many. Those that fail again wait for the next.</summary>
    public static async Task<int> ReplayAsync(KafkaSettings settings, IInputReport report, CancellationToken stop)
    {
        using var publisher = new Publisher(settings, settings.Patience, new ClientLog(settings, report.Note));
        using var reader = new TopicReader(settings, report, group: settings.Group + "-replay");
        await reader.OpenAsync([Topics.Rejected], stop, (_, _) => Offset.Stored);
        var count = 0;
        foreach (var rejected in reader.Read(follow: false, stop))
        {
            if (rejected.Message.Value is not null && Topics.Inputs.FirstOrDefault(topic => settings.Topic(topic) == rejected.Header(Headers.OriginTopic)) is { } origin)
            {
                await await publisher.SendAsync(origin, new() { Key = rejected.Message.Key, Value = rejected.Message.Value }, stop);
                count++;
            }

            reader.Commit(rejected);
        }

        return count;
    }

    private static Message<byte[]?, byte[]?> Message(ConsumeResult<byte[]?, byte[]?> input, string reason, bool isWhole)
    {
        var message = new Message<byte[]?, byte[]?> { Key = isWhole ? input.Message.Key : null, Value = isWhole ? input.Message.Value : null, Headers = [] };
        foreach (var (name, value) in new[]
        {
            (Headers.Id, $"{input.Topic}/{input.Partition.Value}/{input.Offset.Value}"),
            (Headers.Reason, reason[..Math.Min(reason.Length, LongestReason)]),
            (Headers.OriginTopic, input.Topic),
            (Headers.OriginPartition, $"{input.Partition.Value}"),
            (Headers.OriginOffset, $"{input.Offset.Value}"),
        })
        {
            message.Headers.Add(name, Encoding.UTF8.GetBytes(value));
        }

        return message;
    }
}
