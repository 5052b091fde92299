using System.Threading.Channels;
using PiisDsl.Samples.Primitives;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Samples;

/// <summary>Makes the same random calls on a model and on the type that it stands for. None of these calls can wait.</summary>
public sealed class PrimitiveModelTests
{
    [Fact]
    public void The_semaphore_answers_as_the_real_one_does() => AssertAlike(
        () => new SemaphoreSlim(1, 3),
        () => new SemaphoreSlimModel(1, 3),
        [it => it.Wait(0), it => it.Release(), it => it.Release(2), it => it.Release(0), it => it.CurrentCount],
        [it => it.Dispose()]);

    [Fact]
    public void The_source_of_tokens_answers_as_the_real_one_does() => AssertAlike(
        () => new CancellationTokenSource(),
        () => new CancellationTokenSourceModel(),
        [it => it.IsCancellationRequested, it => it.Token.IsCancellationRequested, it => it.TryReset()],
        [it => it.Cancel(), it => it.Token.ThrowIfCancellationRequested(), it => it.Dispose()]);

    [Fact]
    public void The_source_of_a_task_answers_as_the_real_one_does() => AssertAlike(
        () => new TaskCompletionSource<int>(),
        () => new TaskCompletionSourceModel<int>(),
        [
            it => it.TrySetResult(1), it => it.TrySetCanceled(), it => it.TrySetException(new IOException()), it => it.Task.Status,
            it => (it.Task.IsCompleted, it.Task.IsCompletedSuccessfully, it.Task.IsCanceled, it.Task.IsFaulted),
        ],
        [it => it.SetResult(2), it => it.SetCanceled(), it => it.SetException(new IOException())]);

    [Fact]
    public void The_channel_answers_as_the_real_one_does() => AssertAlike(
        () => new RealChannel(Channel.CreateBounded<int>(2)),
        () => ChannelModel.CreateBounded<int>(2),
        [
            it => it.TryWrite(1), it => it.TryWrite(2), it => it.Count, it => it.TryComplete(),
            it => (it.TryRead(out int item), item), it => (it.TryPeek(out int item), item),
        ],
        [it => it.Complete()]);

    static void AssertAlike(Func<object> createReal, Func<object> createModel, Func<dynamic, object>[] questions, Action<dynamic>[] orders)
    {
        const int Runs = 200, CallsPerRun = 10;
        var dice = new Dice(0, 0);
        for (int run = 0; run < Runs; run++)
        {
            var (real, model) = (createReal(), createModel());
            for (int call = 0; call < CallsPerRun; call++)
            {
                var make = dice.Percent(80) ? dice.OneOf(questions) : Done(dice.OneOf(orders));
                Assert.Equal(OutcomeOf(make, real), OutcomeOf(make, model));
            }
        }

        static Func<dynamic, object> Done(Action<dynamic> order) => it =>
        {
            order(it);
            return "done";
        };
    }

    static string OutcomeOf(Func<dynamic, object> call, object target)
    {
        string answer = "";
        var exception = Record.Exception(() => answer = $"{call(target)}");
        Assert.IsNotType<Microsoft.CSharp.RuntimeBinder.RuntimeBinderException>(exception);
        return exception?.GetType().Name ?? answer;
    }

    /// <summary>The classes behind a real channel are not public, so <c>dynamic</c> needs this to reach them.</summary>
    public sealed class RealChannel(Channel<int> channel)
    {
        public int Count => channel.Reader.Count;

        public bool TryWrite(int item) => channel.Writer.TryWrite(item);

        public bool TryRead(out int item) => channel.Reader.TryRead(out item);

        public bool TryPeek(out int item) => channel.Reader.TryPeek(out item);

        public bool TryComplete() => channel.Writer.TryComplete();

        public void Complete() => channel.Writer.Complete();
    }
}
