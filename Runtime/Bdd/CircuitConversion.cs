namespace PiisDsl.Bdd;

/// <summary>Converts between diagrams and circuits, which outlive a manager.</summary>
internal static unsafe class CircuitConversion
{
    /// <summary>Null if the circuit would have more than so many nodes.</summary>
    public static Circuit? TryToCircuit(this BddManager bdd, Diagram function, int mostNodes)
    {
        var marks = new NodeMarks(bdd.Store.Extent);
        marks.MarkFrom(function.Root, in bdd.Store);
        return marks.Count <= mostNodes ? bdd.ToCircuit(function) : null;
    }

    public static Circuit ToCircuit(this BddManager bdd, params ReadOnlySpan<Diagram> functions)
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
                bdd.CountStep();
                var copy = new Node { Level = bdd.LevelOf(edge), Low = Copy(bdd.Store[edge]->Low), High = Copy(bdd.Store[edge]->High) };
                if (count == nodes.Length)
                    Array.Resize(ref nodes, 2 * count);
                nodes[count] = copy;
                indexes[(int)(edge >> 1)] = index = count++;
            }

            return ((uint)index << 1) | (edge & 1);
        }
    }

    /// <summary>The first output of a circuit, with a distance added to every level.</summary>
    public static Diagram FromCircuit(this BddManager bdd, Circuit circuit, int distance)
    {
        uint[] edges = new uint[circuit.Nodes.Length];
        for (int index = 1; index < edges.Length; index++)
        {
            bdd.CountStep();
            var node = circuit.Nodes[index];
            edges[index] = bdd.Store.Make(node.Level + distance, Translate(node.Low), Translate(node.High));
        }

        return bdd.Finish(Translate(circuit.Outputs[0]));

        uint Translate(uint edge) => edges[edge >> 1] ^ (edge & 1);
    }
}
