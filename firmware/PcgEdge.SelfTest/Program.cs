using System;

namespace PcgEdge.SelfTest;

internal static class Program
{
    public static void Main() => Console.WriteLine(new Trial().Run());
}
