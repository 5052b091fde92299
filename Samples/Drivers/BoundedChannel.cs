using System.Threading.Channels;

namespace PiisDsl.Samples.Drivers;

[Environment]
public partial class Pipe
{
    public const int Room = 2;

    [Capacity(Room)] public Queue<bool> Items { get; } = new();

    public bool IsClosed { get; private set; }

    public int Count => Items.Count;

    public bool IsDrained => IsClosed && Count == 0;

    [Async(Optional = true)]
    bool TryWrite(bool item)
    {
        if (IsClosed || Count == Room)
            return false;

        Items.Enqueue(item);
        return true;
    }

    [Async(Optional = true)]
    bool TryComplete() => !IsClosed && (IsClosed = true);
}

[Template]
public partial class Producer
{
    public bool WasTurnedAway { get; private set; }

    [Async(Optional = true)]
    async Task Write(Pipe pipe, bool item)
    {
        await Step.When(() => pipe.Count < Pipe.Room || pipe.IsClosed);
        WasTurnedAway = pipe.IsClosed;
        if (!pipe.IsClosed)
            pipe.Items.Enqueue(item);
    }
}

[Template]
public partial class Consumer
{
    /// <summary>Null before the first item, and after the last.</summary>
    public bool? Latest { get; private set; }

    [Async(Optional = true)]
    async Task Read(Pipe pipe)
    {
        await Step.When(() => pipe.Count > 0 || pipe.IsClosed);
        Latest = pipe.Count > 0 ? pipe.Items.Dequeue() : null;
    }
}

/// <summary>A bounded channel: writers wait for room and readers for items, which come in order, until it is closed and drained.</summary>
[Composition(typeof(Producer), typeof(Consumer))]
[Spec("StaysDrained", "AG (env.IsDrained -> AG env.IsDrained)")]
public partial class BoundedChannel;

/// <summary>Three agents are two producers and a consumer, and then one producer and two consumers.</summary>
[Driver(typeof(BoundedChannel), Agents = Agents)]
public class ChannelDriver
{
    const int Agents = 3;

    readonly Channel<bool> channel = Channel.CreateBounded<bool>(Pipe.Room);
    readonly bool[] turnedAway = new bool[Agents];
    readonly bool?[] latest = new bool?[Agents];

    public int Count => channel.Reader.Count;

    public bool IsDrained => channel.Reader.Completion.IsCompleted;

    public bool WasTurnedAway(int producer) => turnedAway[producer];

    public bool? Latest(int consumer) => latest[consumer];

    public bool TryWrite(bool item) => channel.Writer.TryWrite(item);

    public bool TryComplete() => channel.Writer.TryComplete();

    public async ValueTask Write(int producer, bool item)
    {
        try
        {
            await channel.Writer.WriteAsync(item);
        }
        catch (ChannelClosedException)
        {
            turnedAway[producer] = true;
        }
    }

    public async ValueTask Read(int consumer)
    {
        try
        {
            latest[consumer] = await channel.Reader.ReadAsync();
        }
        catch (ChannelClosedException)
        {
            latest[consumer] = null;
        }
    }
}
