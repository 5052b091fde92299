using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>
/// Writes a namespace with a model named <c>Net</c>, whose actions run random code on compound state, references and Others. The code keeps
/// the rules of the language and the ranges of its fields, but may throw, or overfill a queue.
/// </summary>
internal sealed class RandomSystem(Dice dice)
{
    public const string SharedSource = """
        public record struct Pair([property: Between(0, 3)] int A, bool B)
        {
            public readonly int Sum => A + (B ? 1 : 0);
            public int Bump() => A = (A + 1) & 3;
            public int this[int step] => A = (A + step) & 3;
            public static Pair operator +(Pair left, Pair right) => new((left.A + right.A) & 3, left.B ^ right.B);
        }
        public static class Tools
        {
            public static void Swap(ref int left, ref int right) => (left, right) = (right, left);
            public static int Peek(in Pair pair) => pair.Bump() + pair.A;
            public static int Total(params int[] all) { int sum = 0; foreach (int one in all) sum = 2 * sum + one; return sum; }
            public static Pair Twice(Pair pair, Func<Pair, Pair> change) => change(change(pair));
        }
        """;

    const string State = """
        [Between(0, 3)] public int n;
        public bool on;
        public Pair pair = new(1, true);
        public Pair? spare;
        public Pair Kept { get; set; }
        [Between(0, 3)] public (int Low, bool High) duo;
        [Between(0, 3)] public int[] slots = [0, 1, 2];
        public Pair[] pairs { get; } = new Pair[2];
        [Capacity(2)] public Queue<Pair> inbox = new();
        public Node? link;
        """;

    public string Write(string name)
    {
        bool hasOrder = dice.Percent(60), hasHeir = dice.Percent(50);
        var code = new RandomSystemCode(dice, hasOrder);
        string topology = hasOrder ? $"(Topology = Topology.{dice.OneOf("Line", "Ring")})" : "";
        return $$"""
            #nullable enable annotations
            namespace {{name}};
            [Environment] public partial class Shared { {{State}} }
            [Template{{topology}}] public partial class Node
            {
                {{State}}
                [Between(0, 30)] int hash;
                public virtual int Weight => n;
                public virtual void Poke(int amount) => n = (n + amount) & 3;
                public bool IsOn(Node other) => other.on != on;
                void Mix(int value) => hash = (hash * 3 + (value & 15)) % 31;
                static int Tally(Others<Node> others, Func<Node, bool> test) => others.Count(test);
                {{string.Join("\n", Enumerable.Range(0, 4).Select(index => code.Action($"Act{index}")))}}
            }
            [Template] public partial class Heir : Node
            {
                public bool extra;
                public override int Weight => base.Weight + (extra ? 2 : 1);
                public override void Poke(int amount) { extra = !extra; base.Poke(amount + 1); }
            }
            [Composition({{(hasHeir ? "typeof(Heir), " : "")}}typeof(Node), typeof(Shared))] public partial class Net;
            """;
    }
}
