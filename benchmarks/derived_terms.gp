\\ Formulas that treeblocks derives for itself, here given by hand. Each takes O(n) steps.

\\ The variance of Colless under Yule, from its closed form, with running harmonic numbers.
colless_variance(N) = {
  my(whole = 0, half = 0, quarter = 0, squares = 0);
  for(n = 1, N,
    my(odd = n % 2);
    whole += 1 / n;
    if(!odd, half += 2 / n; squares += 4 / n^2);
    if(n % 4 == 0, quarter += 4 / n);
    my(rest = 3 * n^2 + [2 * n, 2 * n + 1, 4 * n - 2, 4 * n + 1][n % 4 + 1]);
    print1(if(n > 1, ", ", ""),
      (n^2 + odd) * quarter - (n^2 - 4 * n + odd) * half - 6 * n * whole - n^2 * squares + rest));
  print();
}

sackin_mean(n) = print(2 * n * (harmonic(n) - 1));

\\ The plane trees with no pitchfork, by their recurrence.
no_pitchfork(N) = {
  my(x = 1, y = 1, z = 0);
  for(n = 4, N, [x, y, z] = [y, z, (2 * (2 * n - 3) * z - 4 * (2 * n - 9) * x) / n]);
  print(z);
}
