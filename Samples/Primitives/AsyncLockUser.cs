namespace PiisDsl.Samples.Primitives;

/// <summary>An async lock whose waiters can give up. Disposing what it returns releases it.</summary>
public sealed class AsyncLock
{
    public bool IsTaken { get; private set; }

    public async Task<IDisposable> LockAsync(CancellationTokenModel cancellation)
    {
        // If the lock is free and the wait is cancelled, either may win.
        bool isGranted = await Step.Choose<bool>(granted => granted ? !IsTaken : cancellation.IsCancellationRequested);
        if (!isGranted)
            throw new OperationCanceledException();
        IsTaken = true;
        return new Releaser(this);
    }

    readonly struct Releaser(AsyncLock owner) : IDisposable
    {
        public void Dispose() => owner.IsTaken = false;
    }
}

[Environment]
public partial class Journal
{
    public AsyncLock Lock { get; } = new();
}

/// <summary>Writes to a journal under its lock. A write can be cancelled at any time.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.isWriting && j.isWriting)")]
[Spec("NeverLeaksTheLock", "AG (Journal.Lock.IsTaken -> exists i: i.isWriting)")]
[Spec("CancelledWriteEnds", "forall i: AG (i.cancellation.IsCancellationRequested -> AF !i.isBusy)", Fair = true)]
public partial class AsyncLockUser
{
    CancellationTokenSourceModel cancellation = new();
    bool isBusy, isWriting;

    protected virtual void BeforeUsing(CancellationTokenModel token)
    {
    }

    [Async(Optional = true)]
    public async Task WriteAsync(Journal journal)
    {
        isBusy = true;
        try
        {
            var releaser = await journal.Lock.LockAsync(cancellation.Token);
            BeforeUsing(cancellation.Token);
            using (releaser)
            {
                isWriting = true;
                await Step.Next();
                isWriting = false;
            }
        }
        catch (OperationCanceledException)
        {
            // Nothing was written.
        }

        isBusy = false;
        cancellation = new();
    }

    [Async(When = nameof(isBusy), Optional = true)]
    public void Cancel() => cancellation.Cancel();
}

/// <summary>The bug: it looks at its token once more, when it has the lock but nothing would release it yet.</summary>
[Template]
[Spec("NeverLeaksTheLock", "AG (Journal.Lock.IsTaken -> exists i: i.isWriting)", Expect = Outcome.Fails)]
public partial class LeakyAsyncLockUser : AsyncLockUser
{
    protected override void BeforeUsing(CancellationTokenModel token) => token.ThrowIfCancellationRequested();
}
