using Nito.AsyncEx;

namespace PiisDsl.Samples.Drivers;

public enum Access { None, AwaitsRead, Reads, AwaitsWrite, Writes }

/// <summary>A reader-writer lock that prefers writers: no reader gets in while one of them waits.</summary>
[Template]
[Spec("WritesAlone", "forall i, j: AG (i.Access == Writes -> j.Access != Writes && j.Access != Reads)")]
public partial class Accessor
{
    public Access Access { get; private set; }

    bool IsIdle => Access == Access.None;

    bool Waits => Access is Access.AwaitsRead or Access.AwaitsWrite;

    bool Holds => Access is Access.Reads or Access.Writes;

    [Async(When = nameof(IsIdle), Optional = true)]
    async Task Lock(Others<Accessor> others, bool toWrite)
    {
        Access = toWrite ? Access.AwaitsWrite : Access.AwaitsRead;
        await Step.When(() => IsIdle || !others.Any(other => toWrite ? other.Holds : other.Access is Access.AwaitsWrite or Access.Writes));
        if (Waits)
            Access = toWrite ? Access.Writes : Access.Reads;
    }

    [Async(When = nameof(Waits), Optional = true)]
    void Cancel() => Access = Access.None;

    [Async(When = nameof(Holds))]
    void Unlock() => Access = Access.None;
}

[Driver(typeof(Accessor), Agents = Agents)]
public class AsyncReaderWriterLockDriver
{
    const int Agents = 3;

    readonly AsyncReaderWriterLock real = new();
    readonly CancellationTokenSource[] cancellations = new CancellationTokenSource[Agents];
    readonly IDisposable[] keys = new IDisposable[Agents];
    readonly Access[] access = new Access[Agents];

    public Access Access(int accessor) => access[accessor];

    public async Task Lock(int accessor, bool toWrite)
    {
        var cancellation = (cancellations[accessor] = new()).Token;
        access[accessor] = toWrite ? Drivers.Access.AwaitsWrite : Drivers.Access.AwaitsRead;
        try
        {
            keys[accessor] = await (toWrite ? real.WriterLockAsync(cancellation) : real.ReaderLockAsync(cancellation));
            access[accessor] = toWrite ? Drivers.Access.Writes : Drivers.Access.Reads;
        }
        catch (OperationCanceledException)
        {
            access[accessor] = Drivers.Access.None;
        }
    }

    public void Cancel(int accessor) => cancellations[accessor].Cancel();

    public void Unlock(int accessor)
    {
        access[accessor] = Drivers.Access.None;
        keys[accessor].Dispose();
    }
}
