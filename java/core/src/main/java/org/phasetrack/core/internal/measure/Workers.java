package org.phasetrack.core.internal.measure;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** Shares independent jobs among the caller's threads. The results do not depend on how. */
public record Workers(Executor executor) {
  /** Returns the results in the order of the jobs, or throws what the first that failed threw. */
  <T, R> List<R> map(List<T> jobs, Function<T, R> work) {
    List<CompletableFuture<R>> futures =
        jobs.stream()
            .map(job -> CompletableFuture.supplyAsync(() -> work.apply(job), executor))
            .toList();
    try {
      return futures.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException failure) {
      futures.forEach(future -> future.cancel(false));
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }
}
