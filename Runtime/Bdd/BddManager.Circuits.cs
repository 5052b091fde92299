namespace PiisDsl.Bdd;

// Between diagrams and circuits, which outlive a manager.
internal sealed unsafe partial class BddManager
{
    /// <summary>Null if the circuit would have more than so many nodes.</summary>
    public Circuit? TryToCircuit(Diagram function, int mostNodes)
    {
        var marks = new NodeMarks(store.Extent);
        marks.MarkFrom(function.Root, in store);
        return marks.Count <= mostNodes ? ToCircuit(function) : null;
    }

    public Circuit ToCircuit(params ReadOnlySpan<Diagram> functions)
    {
        var nodes = new Node[16];
        int count = 1;
        var indexes = new Dictionary<int, int> { [0] = 0 };
        uint[] outputs = new uint[functions.Length];
        for (int index = 0; index < outputs.Length; index++)
            outputs[index] = Copy(functions[index].Root);
        Array.Resize(ref nodes, count);
        return new Circuit(nodes, outputs);

        uint Copy(uint edge)
        {
            if (!indexes.TryGetValue((int)(edge >> 1), out int index))
            {
                CountStep();
                var copy = new Node { Level = LevelOf(edge), Low = Copy(store[edge]->Low), High = Copy(store[edge]->High) };
                if (count == nodes.Length)
                    Array.Resize(ref nodes, 2 * count);
                nodes[count] = copy;
                indexes[(int)(edge >> 1)] = index = count++;
            }

            return ((uint)index << 1) | (edge & 1);
        }
    }

    /// <summary>The first output of a circuit, with a distance added to every level.</summary>
    public Diagram FromCircuit(Circuit circuit, int distance)
    {
        uint[] edges = new uint[circuit.Nodes.Length];
        for (int index = 1; index < edges.Length; index++)
        {
            CountStep();
            var node = circuit.Nodes[index];
            edges[index] = store.Make(node.Level + distance, Translate(node.Low), Translate(node.High));
        }

        return Finish(Translate(circuit.Outputs[0]));

        uint Translate(uint edge) => edges[edge >> 1] ^ (edge & 1);
    }
}
