using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Some diagrams apart from their manager: their nodes in a list, each after its children. Index 0 is the constant.</summary>
/// <param name="outputs">The edge of each diagram.</param>
internal sealed class Circuit(Node[] nodes, uint[] outputs)
{
    public Node[] Nodes => nodes;

    public uint[] Outputs => outputs;

    /// <summary>Evaluates all nodes for 64 assignments at once, one in each bit.</summary>
    /// <param name="variables">By level.</param>
    /// <param name="values">Room for a word for each node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ulong[] variables, ulong[] values)
    {
        values[0] = ulong.MaxValue;
        for (int index = 1; index < nodes.Length; index++)
        {
            ref var node = ref nodes[index];
            ulong test = variables[node.Level];
            values[index] = (test & values[node.High >> 1]) | (~test & ValueOf(node.Low, values));
        }
    }

    /// <summary>Whether any of the diagrams is true of one assignment.</summary>
    public bool AnyHolds(bool[] assignment)
    {
        foreach (uint output in outputs)
        {
            uint edge = output;
            while (!Edge.IsConstant(edge))
                edge = (assignment[nodes[edge >> 1].Level] ? nodes[edge >> 1].High : nodes[edge >> 1].Low) ^ (edge & 1);
            if (edge == Edge.True)
                return true;
        }

        return false;
    }

    /// <summary>An output after <see cref="Evaluate"/>.</summary>
    public ulong Output(int index, ulong[] values) => ValueOf(outputs[index], values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong ValueOf(uint edge, ulong[] values) => values[edge >> 1] ^ (0UL - (edge & 1));
}
