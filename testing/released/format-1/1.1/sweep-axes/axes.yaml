graphs: ['complete:n=4', 'complete:n=5']
policies: [random, ./picky.mjs]
thresholds: [default, 0.5]
params: { size: [3, 4] }
