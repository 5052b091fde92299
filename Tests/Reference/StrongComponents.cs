namespace PiisDsl.Tests.Reference;

internal static class StrongComponents
{
    /// <summary>Tarjan's algorithm, with a stack of its own because the graphs are deep.</summary>
    public static IEnumerable<HashSet<int>> Of(int nodes, Func<int, IEnumerable<int>> neighbours)
    {
        const int Unseen = 0, Assigned = int.MaxValue;
        int[] low = new int[nodes];
        var open = new Stack<int>();
        var path = new Stack<(int Node, int Number, IEnumerator<int> Remaining)>();
        int visits = 0;

        for (int root = 0; root < nodes; root++)
        {
            if (low[root] == Unseen)
                Visit(root);
            while (path.TryPeek(out var top))
            {
                if (top.Remaining.MoveNext())
                {
                    if (low[top.Remaining.Current] == Unseen)
                        Visit(top.Remaining.Current);
                    else
                        low[top.Node] = Math.Min(low[top.Node], low[top.Remaining.Current]);
                    continue;
                }

                path.Pop();
                if (low[top.Node] == top.Number)
                    yield return Close(top.Node);
                else
                    low[path.Peek().Node] = Math.Min(low[path.Peek().Node], low[top.Node]);
            }
        }

        void Visit(int node)
        {
            open.Push(node);
            path.Push((node, low[node] = ++visits, neighbours(node).GetEnumerator()));
        }

        HashSet<int> Close(int first)
        {
            var component = new HashSet<int>();
            while (!component.Contains(first))
            {
                low[open.Peek()] = Assigned;
                component.Add(open.Pop());
            }

            return component;
        }
    }
}
