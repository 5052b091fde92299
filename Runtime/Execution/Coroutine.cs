namespace PiisDsl.Execution;

/// <summary>
/// Drives a real async method from one await of <c>Step</c> to the next. While it runs it is the thread's synchronization context, which
/// is how <c>Step</c> finds it, and which keeps every continuation on this thread and within the step.
/// </summary>
internal sealed class Coroutine : SynchronizationContext
{
    readonly Queue<Action> posted = new();
    Task? task;
    Action? continuation;
    Func<ChosenValue, bool>? test;

    public static Coroutine Running => Current as Coroutine ?? throw new InvalidOperationException(
        "Step.Next, Step.When and Step.Choose work only while a model is verified or a counterexample is replayed, in an [Async] action " +
        "that is 'async Task'. Do not call such a method yourself.");

    public bool IsSuspended => continuation is not null;

    /// <summary>That of the step that is being taken.</summary>
    public ChosenValue Choice { get; private set; } = ChosenValue.None;

    /// <summary>What it waits for is so.</summary>
    public bool MayResume(ChosenValue choice) => test?.Invoke(choice) ?? true;

    /// <param name="call">Calls the method, and gives its task to <see cref="Follow"/>.</param>
    public void Start(Action call) => Run(call);

    public void Follow(Task started) => task = started;

    public void Suspend(Action next, Func<ChosenValue, bool>? until) => (continuation, test) = (next, until);

    public void Resume(ChosenValue choice)
    {
        Choice = choice;
        Run(continuation!);
    }

    public override void Post(SendOrPostCallback d, object? state) => posted.Enqueue(() => d(state));

    void Run(Action step)
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            (continuation, test) = (null, null);
            step();
            while (posted.TryDequeue(out var next))
                next();
        }
        finally
        {
            SetSynchronizationContext(outer);
        }

        if (task is { IsCompleted: true })
            task.GetAwaiter().GetResult();
    }
}
