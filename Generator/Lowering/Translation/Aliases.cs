using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>
/// Arrays and queues lie in place, so to put a new one in a field overwrites the old one. That is right only if nothing still holds the old
/// one, which this makes sure of.
/// </summary>
internal sealed class Aliases(Linker linker, LoweredMethod lowered, Cursor here, CodeBuilder steps)
{
    /// <summary>The members with an array or a queue that the current statement has reached.</summary>
    readonly HashSet<Start> reached = [];

    /// <summary>Those that a local or a loop may hold on to.</summary>
    readonly HashSet<Start> kept = [];

    /// <summary>Where the member of a component starts that a field lies in.</summary>
    public Start WholeOf(Start start) =>
        start with { Index = linker.Model.Components[start.Component].Fields.Last(member => member.Offset <= start.Index).Offset };

    public Binding Keep(Binding binding)
    {
        if (binding is Storage { Owner: not null } storage)
            kept.UnionWith(storage.Starts.Select(WholeOf));
        return binding;
    }

    /// <summary>What the statement before has reached is let go, unless it was kept.</summary>
    public void StartStatement() => reached.Clear();

    public void KeepReached() => kept.UnionWith(reached);

    public void NoteAwait()
    {
        foreach (var member in reached.Concat(kept))
        {
            lowered.HeldAcrossAwaits[member] =
                here.BadAwait("holds an array or a queue across an await, so no step may replace it; change it in place");
        }
    }

    public void NoteReplacement(Storage target)
    {
        var members = target.Starts.Select(WholeOf).ToList();
        if (kept.Overlaps(members) || (target.Layout is QueueLayout && here.Context.SweepDepth > 0))
            throw here.Uses("an array or a queue while it is replaced");
        lowered.Replaced.UnionWith(members);
    }

    public void NoteAccess(Storage member, bool isReplaced)
    {
        reached.UnionWith(member.Starts.Select(WholeOf));
        if (here.Context.IsConstructor && !isReplaced)
            RequireCreated(member);
    }

    /// <summary>In a constructor, whether the member is no longer null.</summary>
    public Storage IsCreated(Storage member) =>
        linker.Shared((nameof(IsCreated), member.Starts[0], member.Layout), linker.Layouts.Boolean).Storage;

    public void RequireCreated(Storage member)
    {
        if (member.Layout is not (ArrayLayout or QueueLayout))
            throw here.Uses("a struct with an array or a queue");
        steps.Emit(If(Not(IsCreated(member).Load()), here.GiveUpOn("an array or a queue that is still null")));
    }

    public void RequireToOutlast(Invoke call)
    {
        if (reached.Count + kept.Count == 0)
            return;
        Start[] held = [.. reached, .. kept];
        here.Require(
            () => !linker.CalledBy(call).Exists(callee => callee.Replaced.Overlaps(held)), "an array or a queue while a call replaces it");
    }
}
