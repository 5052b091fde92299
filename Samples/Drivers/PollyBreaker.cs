using Microsoft.Extensions.Time.Testing;
using Polly;
using Polly.CircuitBreaker;

namespace PiisDsl.Samples.Drivers;

[Environment]
public partial class Fuse
{
    public CircuitState State { get; set; }

    /// <summary>The break is over, though the state changes only with the next call.</summary>
    public bool HasCooled { get; set; }

    /// <summary>A call has ended since the circuit closed, so the next makes up the minimum throughput of two.</summary>
    public bool HasSample { get; set; }

    bool IsOpen => State == CircuitState.Open;

    [Async(When = nameof(IsOpen))]
    void WaitOutBreak() => HasCooled = true;

    [Async(Optional = true)]
    void Isolate() => (State, HasCooled) = (CircuitState.Isolated, false);

    [Async(Optional = true)]
    public void Close() => (State, HasCooled, HasSample) = (CircuitState.Closed, false, false);
}

/// <summary>
/// Polly's circuit breaker with calls that overlap. The end of any call decides a half-open circuit, also that of one which began before
/// the break.
/// </summary>
[Template]
[Spec("IsolationNeedsAHand", "AG (env.State == Isolated -> !env.HasCooled)")]
public partial class Requester
{
    bool isCalling;

    [Async(Optional = true)]
    bool Begin(Fuse fuse)
    {
        if (isCalling || (fuse.State != CircuitState.Closed && !fuse.HasCooled))
            return false;

        if (fuse.HasCooled)
            (fuse.State, fuse.HasCooled) = (CircuitState.HalfOpen, false);
        return isCalling = true;
    }

    [Async(When = nameof(isCalling))]
    void End(Fuse fuse, bool fails)
    {
        isCalling = false;
        if (fuse.State == CircuitState.HalfOpen && !fails)
            fuse.Close();
        else if (fails && (fuse.State == CircuitState.HalfOpen || (fuse.State == CircuitState.Closed && fuse.HasSample)))
            fuse.State = CircuitState.Open;
        else
            fuse.HasSample = true;
    }
}

[Driver(typeof(Requester), Agents = Agents)]
public class PollyDriver
{
    const int Agents = 3;

    static readonly TimeSpan Break = TimeSpan.FromSeconds(5);

    readonly FakeTimeProvider clock = new();
    readonly CircuitBreakerStateProvider circuit = new();
    readonly CircuitBreakerManualControl control = new();
    readonly ResiliencePipeline<bool> pipeline;
    readonly (TaskCompletionSource<bool> Reply, Task Execution)?[] calls = new (TaskCompletionSource<bool>, Task)?[Agents];

    public PollyDriver() => pipeline = new ResiliencePipelineBuilder<bool> { TimeProvider = clock }
        .AddCircuitBreaker(new CircuitBreakerStrategyOptions<bool>
        {
            ShouldHandle = call => new(call.Outcome.Result),
            MinimumThroughput = 2,
            FailureRatio = 0.0001,
            SamplingDuration = TimeSpan.FromDays(1),
            BreakDuration = Break,
            StateProvider = circuit,
            ManualControl = control,
        })
        .Build();

    public CircuitState State => circuit.CircuitState;

    public async Task<bool> Begin(int requester)
    {
        if (calls[requester] is not null)
            return false;

        var (admission, reply) = (new TaskCompletionSource(), new TaskCompletionSource<bool>());
        var execution = pipeline.ExecuteAsync(async _ =>
        {
            admission.SetResult();
            return await reply.Task;
        }).AsTask();
        if (await Task.WhenAny(admission.Task, execution) == execution)
            return execution.Exception?.InnerException is not BrokenCircuitException;
        calls[requester] = (reply, execution);
        return true;
    }

    public Task End(int requester, bool fails)
    {
        var (reply, execution) = calls[requester]!.Value;
        calls[requester] = null;
        reply.SetResult(fails);
        return execution;
    }

    public void WaitOutBreak() => clock.Advance(Break);

    public Task Isolate() => control.IsolateAsync();

    public Task Close() => control.CloseAsync();
}
