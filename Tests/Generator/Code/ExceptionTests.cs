using Microsoft.CodeAnalysis;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Generator.Code;

public sealed class ExceptionTests
{
    const string Members = """
        class Busy(int code, string reason) : InvalidOperationException($"{reason}: {code}")
        {
            public int Code { get; } = code;
            public bool IsUrgent { get; init; }
            public bool IsEven() => Code % 2 == 0;
        }
        sealed class Late : Busy
        {
            public readonly (int, bool) Extra;
            public Late(int code) : base(code, "late") => Extra = (code + 1, true);
        }
        sealed class Lease : IDisposable
        {
            readonly Receipt inner = new();
            [Between(0, 9)] public int Uses;
            public async Task<IDisposable> TakeAsync() { await Pause(); Uses++; return inner; }
            public Lease Take() { if (Uses++ > 0) return this; Uses++; return this; }
            public Handle Borrow() => new(this);
            public void Dispose() => Uses += 2;
            public int Ends => inner.Ends;
            static async Task Pause() { }
            internal sealed class Receipt : IDisposable { [Between(0, 9)] public int Ends; void IDisposable.Dispose() => Ends++; }
        }
        readonly struct Handle(Lease lease) : IDisposable { public void Dispose() => lease.Uses += 3; }
        readonly Lease lease = new();
        [Capacity(1)] Queue<bool> queue = new();
        [Between(0, 3)] int[] all = [1, 2, 3];
        int Fail(int n) => n switch
        {
            0 => throw new OperationCanceledException(),
            1 => throw new Busy(n, "one") { IsUrgent = true },
            2 => throw new Late(n),
            _ => n,
        };
        (int, int) Pair(int n) { try { return (Fail(n), n); } finally { Mix(8); } }
        int Down(int n) { try { return n > 0 ? Down(n - 1) + 1 : Fail(2); } catch (Late) when (n == 2) { return 10; } }
        async Task<int> FailAsync(int n) { try { return Fail(n); } catch (Late late) { throw new TimeoutException(late.Message, late); } }
        Task<int> Forward(int n) => FailAsync(n);
        static bool IsCancelled(Exception exception) => exception is OperationCanceledException;
        """;

    static readonly string[] Followed =
    [
        "try { Mix(Fail(n)); } catch (OperationCanceledException) { Mix(1); } catch (Busy busy) { Mix(busy.Code); }",
        "try { Mix(Fail(n)); } catch (Late late) { Mix(late.Extra.Item1); }",
        "try { Mix(1 + Pair(n).Item2); } catch (Busy busy) when (busy.IsUrgent) { Mix(1); } catch { Mix(2); } finally { Mix(3); }",
        "try { try { Fail(n); } catch (Busy busy) when (busy.IsEven()) { Mix(1); throw; } } catch (Late late) { Mix(late.Code); }",
        "try { try { Fail(n); } catch (Exception e) { try { throw e; } catch (Late) { Mix(1); } } } catch (SystemException) { Mix(2); }",
        "try { Fail(n); } catch (Exception e) when (e is OperationCanceledException or Busy { Code: 2 }) { Mix(e is Late ? 1 : 2); }",
        "try { Fail(n); } catch (Exception e) when (Fail(n + 2) > 2) { Mix(1); } catch (Exception e) { Mix(2); }",
        "try { try { Fail(n); } finally { try { Fail(1); } catch (Busy) { Mix(1); } } } catch (Busy busy) { Mix(busy.Code); }",
        "try { try { Fail(n); } finally { Fail(3 - n); } } catch (Busy busy) { Mix(busy.Code); } catch (OperationCanceledException) { }",
        "for (int i = 0; i < 4; i++) try { if (Fail(i) > n) break; } catch (Busy) { if (i == n) return; continue; } catch { Mix(i); }",
        "int m = 5; try { m = Fail(n); m += Fail(n - 1); } catch (Busy) { } Mix(m);",
        "Mix(Down(n));",
        "try { Mix(await Forward(n)); } catch (TimeoutException) { Mix(await FailAsync(3)); } catch (OperationCanceledException) { }",
        "try { if (n > 1) queue.Enqueue(true); queue.Dequeue(); Mix(1); } catch (InvalidOperationException) { Mix(2); }",
        "try { ObjectDisposedException.ThrowIf(n == 1, this); Mix(1); } catch (ObjectDisposedException) { Mix(2); }",
        "try { Func<int> f = () => Fail(n); Mix(f()); } catch (Busy) { Mix(all.Count(one => one > n)); }",
        "var error = new Busy(n, \"kept\"); try { (int, int) pair = n > 1 ? (1, 2) : throw error; } catch (Busy b) { Mix(b.Code); }",
        "try { using (lease.Take()) Fail(n); } catch (Busy) { Mix(lease.Uses); } Mix(lease.Uses);",
        "try { using (lease.Borrow()) using (new Handle(lease)) Fail(n); } catch (Busy) { } Mix(lease.Uses);",
        "try { using var held = await lease.TakeAsync(); if (n == 3) return; Fail(n); } catch { Mix(lease.Ends); }",
        "Mix(all is [1, .., 3] and [_, var middle, _] ? middle : 0); all[n % 3] = n; " +
            "Mix(all switch { [0, ..] => 1, [_, _] => 2, _ => 3 });",
        "all[n % 3] = n; Mix(all is [.., > 2] or [_, 1, .., _] ? 1 : all is [var a, _, _, _] ? a : all is [] ? 7 : 8);",
    ];

    static readonly string[] Declined =
    [
        "try { Mix(all[n]); } catch (IndexOutOfRangeException) { Mix(1); }",
        "try { Mix(6 / n); } catch (Exception) { Mix(1); }",
        "try { Mix((n > 1 ? this : null).hash); } catch { Mix(1); }",
        "try { Mix(all.Count(one => Fail(one + n) > 0)); } catch (Busy) { Mix(1); }",
    ];

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void Exceptions_go_where_they_go_compiled(OptimizationLevel level) =>
        Assert.Equal(Declined, ActionTrial.AssertAgree(Members, "[Between(0, 3)] int n", [.. Followed, .. Declined], level));

    [Theory]
    [InlineData("try { try { Fail(x); } finally { x = 0; } } catch (Busy) when (x > 1) { }",
        "a filter whose order with a finally block within its try matters")]
    [InlineData("try { Pair(x); } catch (Busy) when (hash > 1) { }", "a filter whose order with a finally block within its try matters")]
    [InlineData("try { Pair(x); } catch (Busy) when (x++ > 1) { }", "a filter whose order with a finally block within its try matters")]
    [InlineData("try { x = checked(x * x); } catch (OverflowException) { }", "checked arithmetic whose overflow may be caught")]
    [InlineData("try { Fail(x); } catch (Exception e) when (IsCancelled(e)) { }", "a test for another type")]
    public void What_cannot_be_followed_exactly_is_declined(string body, string what)
    {
        string members = $"byte hash; void Mix(int n) => hash++; {Members} [Async] void Act() {{ {body} }}";
        var subject = Subject.Of($"using System.Threading.Tasks; [Template] partial class Agent {{ [Between(0, 9)] int x; {members} }}");

        Assert.Contains(subject.Lower().Omissions, omission => omission.Cause.Message.EndsWith($" uses {what}", StringComparison.Ordinal));
    }
}
