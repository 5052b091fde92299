namespace PiisDsl.Tests.Drivers;

[Template]
public partial class Tally
{
    [Between(0, 3)] public int Count;

    bool HasRoom => Count < 3;

    [Async(When = nameof(HasRoom), Optional = true)]
    void Add() => Count++;

    [Async(Optional = true)]
    void Clear() => Count = 0;
}

/// <summary>What a test has a <see cref="TallyDriver"/> do besides its work.</summary>
public sealed class Script
{
    public static AsyncLocal<Script?> Current { get; } = new();

    /// <summary>Is told of the constructor, each call with the counts before it, and the disposal.</summary>
    public Action<string> Log { get; init; } = _ => { };

    /// <summary>Gives the task of an Add that has made the count 2.</summary>
    public Func<Task> AtTwo { get; init; } = () => Task.CompletedTask;
}

[Driver(typeof(Tally), Agents = 2)]
public class TallyDriver : IAsyncDisposable
{
    readonly Script script = Script.Current.Value ?? new();
    readonly int[] counts = new int[2];

    public TallyDriver() => script.Log("new");

    public int Count(int tally) => counts[tally];

    public Task Add(int tally)
    {
        script.Log($"Add {tally} at {counts[0]} {counts[1]}");
        return ++counts[tally] == 2 ? script.AtTwo() : Task.CompletedTask;
    }

    public void Clear(int tally)
    {
        script.Log($"Clear {tally} at {counts[0]} {counts[1]}");
        counts[tally] = 0;
    }

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        script.Log("dispose");
        return default;
    }
}

[Driver(typeof(Tally), Agents = 2, PatienceMilliseconds = 400)]
public class ImpatientTallyDriver : TallyDriver;

[Driver(typeof(Tally), Agents = 2, Seed = 7, MaxSteps = 20)]
public class BriefTallyDriver : TallyDriver;

/// <summary>A kettle that is emptied fills up again by itself, and nothing shows when it has.</summary>
[Template(Instances = 1)]
public partial class Kettle
{
    bool isEmpty;

    [Async(Optional = true)]
    bool Pour() => !isEmpty && (isEmpty = true);

    [Async(When = nameof(isEmpty))]
    void Refill() => isEmpty = false;
}

[Driver(typeof(Kettle), MaxSteps = 40)]
public class KettleDriver
{
    volatile bool isEmpty;

    public bool Pour(int kettle)
    {
        if (isEmpty)
            return false;
        isEmpty = true;
        _ = Delay().ContinueWith(_ => isEmpty = false, TaskScheduler.Default);
        return true;
    }

    protected virtual Task Delay() => Task.Delay(5);
}

[Driver(typeof(Kettle), Expect = Outcome.Fails, PatienceMilliseconds = 100)]
public class DryKettleDriver : KettleDriver
{
    protected override Task Delay() => new TaskCompletionSource().Task;
}

[Template(Instances = 1)]
public partial class Fragile
{
    bool isWhole = true;

    [Async(When = nameof(isWhole))]
    async Task Use() => await Step.Next();

    [Async(Optional = true)]
    void Break() => isWhole = false;
}

/// <summary>The model may have broken unseen, and then a call would be a misuse.</summary>
[Driver(typeof(Fragile), Expect = Outcome.Inconclusive)]
public class FragileDriver
{
    public Task Use(int fragile) => throw new InvalidOperationException($"{this} is broken.");
}
