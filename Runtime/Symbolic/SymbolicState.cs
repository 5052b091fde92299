using PiisDsl.Bdd;

namespace PiisDsl.Symbolic;

/// <summary>Where execution is at one point of a program, and what the fields and registers hold there.</summary>
internal sealed class SymbolicState(GroupLayout groupLayout, Diagram path, WordStore fields, WordStore registers)
{
    /// <summary>The states and arguments from which execution gets here. Elsewhere the words mean nothing.</summary>
    public Diagram Path { get; set; } = path;

    /// <summary>By slot; null for a field that still has its value from before the step.</summary>
    public WordStore Fields => fields;

    public WordStore Registers => registers;

    public Word this[int slot]
    {
        get
        {
            if (fields[slot] is { } written)
                return written;
            var (agent, field) = groupLayout.AtSlot(slot);
            return groupLayout.Read(agent, field);
        }

        set => fields[slot] = value;
    }

    public SymbolicState Fork(Diagram within) => new(groupLayout, within, fields.Copy(), registers.Copy());

    /// <summary>Joins the execution of another branch to this one.</summary>
    /// <param name="isOther">Holds on the other's path and nowhere on this one.</param>
    /// <param name="joinedPath">The union of both paths, if it is known.</param>
    public SymbolicState Merge(SymbolicState other, Diagram isOther, Diagram? joinedPath = null)
    {
        if (Path.IsEmpty || other.Path.IsEmpty)
            return Path.IsEmpty ? other : this;

        foreach (int slot in fields.Differences(other.Fields))
            fields[slot] = Word.Choose(isOther, other[slot], this[slot]);

        // A register that one branch has not written is not read on that branch's path.
        foreach (int index in registers.Differences(other.Registers))
        {
            if (other.Registers[index] is { } theirs)
                registers[index] = registers[index] is { } ours ? Word.Choose(isOther, theirs, ours) : theirs;
        }

        Path = joinedPath ?? (Path | other.Path);
        return this;
    }

    /// <summary>The same path and the same words, so that whatever follows is the same too.</summary>
    public bool Repeats(SymbolicState earlier) =>
        Path == earlier.Path
        && fields.Differences(earlier.Fields).TrueForAll(slot => this[slot].IsSameAs(earlier[slot]))
        && registers.Differences(earlier.Registers).TrueForAll(index => earlier.Registers[index]?.IsSameAs(registers[index]!) == true);
}
